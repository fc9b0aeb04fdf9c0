# SPDX-License-Identifier: GPL-2.0-only OR MIT

from pathlib import Path

import pytest
import signage
from displays import DONE, MODEL, PATIENCE, Scripted

GET_FAN = "A6 01 00 00 00 03 01 62 C7"
SET_USB_C = "A6 01 00 00 00 07 01 AC 1F 00 00 00 12"


def write_model(path: Path, code: str = "0x62") -> None:
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join([
        "[signage-model]", "version = 1", "name = hall", f"extends = {MODEL}",
        "[input]", "choices = usb-c:0x1f",
        "[fan-speed]", "description = Speed of the fan", f"get = {code}", "range = 0-4", ""]))


@pytest.fixture(autouse=True)
def hall(chain: Scripted, tmp_path: Path) -> None:
    chain.replies.update({GET_FAN: "21 01 00 00 04 01 62 03 44", SET_USB_C: DONE})
    write_model(tmp_path / "hall.ini")


def test_a_port_takes_a_model_file(chain: Scripted, tmp_path: Path) -> None:
    with signage.Port(chain.device, tmp_path / "hall.ini", timeout=PATIENCE) as port:
        (tmp_path / "hall.ini").unlink()
        assert port.get(1, "fan-speed") == 3
        assert port.set(1, "input", "usb-c") is signage.Outcome.CONFIRMED


def test_a_rig_names_a_model_file(chain: Scripted, tmp_path: Path) -> None:
    (tmp_path / "rig.ini").write_text(
        f"[hall]\ndevice = {chain.device}\nmodel = ./hall.ini\ntimeout = {PATIENCE}s\n")
    with signage.Rig(tmp_path / "rig.ini") as rig:
        assert rig.get("hall", "fan-speed") == {"hall": 3}
        updates = rig.watch("hall", "fan-speed")
        assert [next(updates).value for _ in range(2)] == [None, 3]


def test_a_bad_model_file_gives_its_line(chain: Scripted, tmp_path: Path) -> None:
    write_model(tmp_path / "hall.ini", "fan")
    with pytest.raises(signage.UsageError, match=r"hall\.ini:9"):
        signage.Port(chain.device, tmp_path / "hall.ini")


def test_a_path_is_not_taken_for_an_installed_model(chain: Scripted, tmp_path: Path,
                                                    monkeypatch: pytest.MonkeyPatch) -> None:
    write_model(tmp_path / "installed/hall.ini", "0xee")
    chain.replies["A6 01 00 00 00 03 01 EE 4B"] = "21 01 00 00 04 01 EE 02 C9"
    monkeypatch.setenv("SIGNAGE_MODELS", str(tmp_path / "installed"))
    monkeypatch.chdir(tmp_path)
    with signage.Port(chain.device, Path("./hall.ini"), timeout=PATIENCE) as port:
        assert port.get(1, "fan-speed") == 3
    with signage.Port(chain.device, "hall.ini", timeout=PATIENCE) as port:
        assert port.get(1, "fan-speed") == 2
