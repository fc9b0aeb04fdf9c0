# SPDX-License-Identifier: GPL-2.0-only OR MIT

import fcntl
import pickle
import socket
import termios
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest
import signage
from displays import (CANCELLED_2, GET_POWER, GET_VOLUME, MODEL, PATIENCE, SET_ON, SET_ON_2,
                      SET_ON_ALL, SET_VOLUME_10, Scripted, wait_until)

DO_COM_PORT = bytes.fromhex("FF FD 2C")
SET_BAUD = bytes.fromhex("FF FA 2C 01")


def test_a_name_is_a_str_and_a_number_an_int(port: signage.Port, chain: Scripted) -> None:
    assert repr([port.get(1, "power"), port.get(1, "volume")]) == "['on', 77]"
    assert chain.heard == [GET_POWER, GET_VOLUME]


def test_a_label_or_name_of_digits_stays_a_str(simulate: Callable[..., str]) -> None:
    device = simulate(MODEL, "--set", "model=0042", "--set", "gamma=2.2")
    with signage.Port(device, MODEL, timeout=PATIENCE) as port:
        assert [port.get(1, "model"), port.get(1, "gamma")] == ["0042", "2.2"]


def test_a_code_that_the_table_lacks_is_an_int(port: signage.Port, chain: Scripted) -> None:
    chain.replies[GET_POWER] = "21 01 00 00 04 01 19 07 3B"
    assert port.get(1, "power") == 7


def test_a_set_is_confirmed(port: signage.Port, chain: Scripted) -> None:
    assert port.set(1, "power", "on") is signage.Outcome.CONFIRMED
    assert port.set(1, "volume", 10) is signage.Outcome.CONFIRMED
    assert chain.heard == [SET_ON, GET_VOLUME, SET_VOLUME_10]


def test_a_broadcast_is_only_sent(port: signage.Port, chain: Scripted) -> None:
    assert port.set("all", "power", "on") is signage.Outcome.SENT
    port.get(1, "power")
    assert chain.heard == [SET_ON_ALL, GET_POWER]


def test_wait_reads_back(port: signage.Port, chain: Scripted) -> None:
    port.set(1, "power", "on", wait=PATIENCE)
    assert chain.heard == [SET_ON, GET_POWER]


def test_an_action_takes_an_argument_or_force(simulate: Callable[..., str]) -> None:
    with signage.Port(simulate("planar-ps"), "planar-ps", timeout=PATIENCE) as port:
        assert port.do(1, "key", "menu") is signage.Outcome.CONFIRMED
        with pytest.raises(signage.UsageError, match="has to be forced"):
            port.do(1, "factory-reset")
        assert port.do(1, "factory-reset", force=True) is signage.Outcome.CONFIRMED


def test_a_warning_blames_the_callers_line(port: signage.Port) -> None:
    with pytest.warns(signage.SignageWarning, match=r"volume: a \+ in front") as caught:
        port.set(1, "volume", "+10")
    assert [each.filename for each in caught] == [__file__]


def test_a_refusal_names_the_display(port: signage.Port, chain: Scripted) -> None:
    chain.replies[SET_ON_2] = CANCELLED_2
    with pytest.raises(signage.RefusedError, match=f"^display 2 on {chain.device}: .*cancelled"):
        port.set(2, "power", "on")


def test_a_senseless_reply_is_no_value(port: signage.Port, chain: Scripted) -> None:
    chain.replies[GET_POWER] = "21 01 00 00 05 01 19 00 02 3F"
    with pytest.raises(signage.BadReplyError, match="00 02"):
        port.get(1, "power")


def test_a_field_that_the_report_lacks_is_no_value(port: signage.Port, chain: Scripted) -> None:
    chain.replies[GET_VOLUME] = "21 01 00 00 04 01 45 4D 2D"
    with pytest.raises(signage.Error, match="no such field"):
        port.get(1, "audio-out-volume")


def test_silence_ends_after_the_retries(chain: Scripted) -> None:
    with signage.Port(chain.device, MODEL, timeout=0.02, retries=1) as port:
        with pytest.raises(signage.NoReplyError, match="2 tries") as caught:
            port.get(3, "power")
    assert type(pickle.loads(pickle.dumps(caught.value))) is signage.NoReplyError


def test_a_missing_device_is_explained(tmp_path: Path) -> None:
    with pytest.raises(signage.DeviceError, match="nothing: no such device"):
        signage.Port(tmp_path / "nothing", MODEL)


def test_a_refused_connection_fails_the_command() -> None:
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with signage.Port(f"tcp://127.0.0.1:{deaf.getsockname()[1]}", MODEL) as port:
            with pytest.raises(signage.DeviceError, match="cannot connect"):
                port.get(1, "power")


def test_an_unknown_model_draws_a_suggestion(chain: Scripted) -> None:
    with pytest.raises(signage.UsageError, match=MODEL):
        signage.Port(chain.device, "iiyama-lh45")


def test_a_bare_tty_takes_a_speed(chain: Scripted) -> None:
    with ThreadPoolExecutor() as pool:
        with signage.Port(chain.device, MODEL, baud=19200, timeout=PATIENCE) as port:
            pool.submit(port.get, 3, "power")
            wait_until(lambda: chain.heard)
            assert termios.tcgetattr(chain.slave)[5] == termios.B19200


def test_a_tty_that_another_keeps_fails_the_command(chain: Scripted) -> None:
    fcntl.flock(chain.slave, fcntl.LOCK_EX)
    with signage.Port(chain.device, MODEL, timeout=PATIENCE) as port:
        with pytest.raises(signage.DeviceError, match="busy"):
            port.get(1, "power")
        fcntl.flock(chain.slave, fcntl.LOCK_UN)
        assert port.get(1, "power") == "on"


def test_a_serial_server_takes_a_speed() -> None:
    with socket.create_server(("127.0.0.1", 0)) as server, ThreadPoolExecutor() as pool:
        server.settimeout(PATIENCE)
        with signage.Port(f"rfc2217://127.0.0.1:{server.getsockname()[1]}", MODEL,
                          baud=19200) as port:
            pool.submit(port.get, 1, "power")
            with server.accept()[0] as client:
                client.sendall(DO_COM_PORT)
                heard = b""
                while len(heard.partition(SET_BAUD)[2]) < 4:
                    assert (more := client.recv(256))
                    heard += more
    assert int.from_bytes(heard.partition(SET_BAUD)[2][:4], "big") == 19200


def test_a_raw_connection_ignores_a_speed(simulate: Callable[..., str]) -> None:
    with signage.Port(simulate(MODEL), MODEL, baud=19200, timeout=PATIENCE) as port:
        assert port.get(1, "volume") == 50


@pytest.mark.parametrize("arguments, error", [
    ((1, "power\0x", "on"), signage.UsageError),
    ((1, "power", "on\0x"), signage.UsageError),
    ((1, "power", "\ud800"), signage.UsageError),
    ((1, "é" * 5000, "on"), signage.UsageError),
    ((1, "volume", 2**32 + 10), signage.UsageError),
    ((2**32 + 1, "power", "on"), signage.UsageError),
    ((256, "power", "on"), signage.UsageError),
    ((-1, "power", "on"), signage.UsageError),
    (("1", "power", "on"), signage.UsageError),
    ((None, "power", "on"), TypeError),
    ((1, None, "on"), TypeError),
    ((1, "power", None), TypeError),
    ((1, "volume", True), TypeError),
    ((1, "volume", 10.5), TypeError),
])
def test_a_bad_argument_sends_nothing(port: signage.Port, chain: Scripted, arguments: Any,
                                      error: type[Exception]) -> None:
    with pytest.raises(error):
        port.set(*arguments)
    port.get(1, "power")
    assert chain.heard == [GET_POWER]


@pytest.mark.parametrize("options", [
    {"timeout": 0}, {"timeout": float("nan")}, {"timeout": 61}, {"timeout": 2**32 / 1000 + 1},
    {"retries": -1}, {"retries": 11}, {"retries": 2**32}, {"baud": 2**32 + 9600},
])
def test_an_option_out_of_range_is_refused(chain: Scripted, options: Any) -> None:
    with pytest.raises(signage.UsageError), signage.Port(chain.device, MODEL, **options) as port:
        port.get(1, "power")


def test_a_path_is_not_cut_short_at_a_nul(chain: Scripted) -> None:
    with pytest.raises(signage.UsageError, match="NUL"):
        signage.Port(f"{chain.device}\0x", MODEL)
