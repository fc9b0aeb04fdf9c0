# SPDX-License-Identifier: GPL-2.0-only OR MIT

from collections.abc import Callable
from pathlib import Path

import pytest
import signage
from displays import CANCELLED_2, GET_POWER, IS_OFF, SET_ON, SET_ON_2, RigFile, Scripted

CONFIRMED = signage.Outcome.CONFIRMED


def test_names_come_to_displays_in_order(rig: signage.Rig) -> None:
    assert rig.displays() == ["left", "right"]
    assert rig.displays("RIGHT,wall") == ["right", "left"]
    with pytest.raises(signage.UsageError, match="wall"):
        rig.displays("wal")


def test_each_display_has_a_result(rig: signage.Rig, chain: Scripted) -> None:
    assert rig.set("wall", "power", "on") == {"left": CONFIRMED, "right": CONFIRMED}
    assert chain.heard == [SET_ON, SET_ON_2]
    assert rig.get("wall", "power") == {"left": "on", "right": "off"}


def test_a_failure_keeps_the_results_of_the_others(rig: signage.Rig, chain: Scripted) -> None:
    chain.replies[SET_ON_2] = CANCELLED_2
    with pytest.raises(signage.GroupError, match="^right: .*cancelled") as caught:
        rig.set("wall", "power", "on")
    assert caught.value.results == {"left": CONFIRMED}
    assert list(map(type, caught.value.errors.values())) == [signage.RefusedError]


@pytest.mark.parametrize("command", [lambda rig: rig.get("all", "power"),
                                     lambda rig: rig.set("all", "power", "on")])
def test_a_missing_port_fails_alone(rig_file: RigFile, tmp_path: Path,
                                    command: Callable[[signage.Rig], object]) -> None:
    with signage.Rig(rig_file("[gone]", f"device = {tmp_path}/nothing")) as rig:
        with pytest.raises(signage.GroupError, match="^gone: .*no such device") as caught:
            command(rig)
    assert list(caught.value.results) == ["left", "right"]
    assert isinstance(caught.value.errors["gone"], signage.DeviceError)


def test_nothing_is_sent_unless_all_can_take_it(rig_file: RigFile, chain: Scripted) -> None:
    with signage.Rig(rig_file("[odd]", "model = planar-ps", "baud = 9600", "id = 3")) as rig:
        with pytest.raises(signage.UsageError, match="^odd: "):
            rig.set("all", "input", "browser")
        with pytest.raises(signage.UsageError, match="^left: "):
            rig.do("odd,left", "key", "menu")
        rig.get("left", "power")
    assert chain.heard == [GET_POWER]


def test_an_action_reaches_its_display(rig_file: RigFile, simulate: Callable[..., str]) -> None:
    with signage.Rig(rig_file("[h]", "model = hitachi-ds",
                              f"device = {simulate('hitachi-ds')}")) as rig:
        assert rig.do("h", "volume-up") == {"h": CONFIRMED}
        assert rig.get("h", "volume") == {"h": 51}


def test_an_action_has_to_mean_the_same_on_all(rig_file: RigFile) -> None:
    with signage.Rig(rig_file("[restarts]", "model = po-5502", "baud = 9600", "id = 3",
                              "[forgets]", "model = popai", "id = 4")) as rig:
        with pytest.raises(signage.UsageError, match="same words"):
            rig.do("restarts,forgets", "reset", force=True)


def test_a_bad_file_gives_its_line(rig_file: RigFile) -> None:
    with pytest.raises(signage.UsageError, match=r"rig\.ini:10"):
        signage.Rig(rig_file("colour = red"))


def test_warnings_of_file_and_values_arrive(rig_file: RigFile) -> None:
    with pytest.warns(signage.SignageWarning, match=r"rig\.ini:10"):
        rig = signage.Rig(rig_file("timeout = 5"))
    with rig, pytest.warns(signage.SignageWarning, match=r"^left: volume: a \+"):
        rig.set("left", "volume", "+10")


def test_a_watch_gives_first_values_and_changes(rig: signage.Rig, chain: Scripted) -> None:
    updates = rig.watch("left", "power", "volume", interval=0.01)
    first = [next(updates) for _ in range(3)]
    assert [(each.kind, each.display, each.property, each.value, each.error) for each in first] == [
        ("status", "left", None, None, None),
        ("change", "left", "power", "on", None),
        ("change", "left", "volume", 77, None)]
    chain.replies[GET_POWER] = IS_OFF
    assert str(next(updates)) == "left: power is off"


def test_a_watch_reports_a_missing_port(rig_file: RigFile, tmp_path: Path) -> None:
    with signage.Rig(rig_file("[gone]", f"device = {tmp_path}/nothing")) as rig:
        update = next(rig.watch("gone"))
    assert (update.kind, type(update.error)) == ("status", signage.DeviceError)


def test_a_watch_hears_a_key(rig_file: RigFile, simulate: Callable[..., str],
                             tmp_path: Path) -> None:
    control = tmp_path / "control"
    device = simulate("planar-ps", "--set", "remote-control=pass-through", f"--control={control}")
    with signage.Rig(rig_file("[p]", "model = planar-ps", f"device = {device}")) as rig:
        updates = rig.watch("p", "power")
        assert [next(updates).kind for _ in range(2)] == ["status", "change"]
        control.write_text("key 1 menu\n")
        key = next(updates)
    assert (key.kind, key.display, key.value) == ("notification", "p", "menu")


def test_a_watch_checks_its_words_at_once(rig: signage.Rig) -> None:
    with pytest.raises(signage.UsageError, match="did you mean power"):
        rig.watch("wall", "powr")


def test_a_new_watch_replaces_the_old_one_loudly(rig: signage.Rig) -> None:
    old, new = rig.watch("left", "power"), rig.watch("right", "power")
    with pytest.raises(signage.UsageError, match="replaced"):
        next(old)
    del old
    assert next(new).display == "right"
