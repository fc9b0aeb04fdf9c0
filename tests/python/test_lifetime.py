# SPDX-License-Identifier: GPL-2.0-only OR MIT

import copy
import gc
import subprocess
import sys
import termios
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import pytest
import signage
from displays import GET_POWER, IS_OFF, MODEL, RigFile, Scripted, descriptors, wait_until


def test_use_after_close_raises(port: signage.Port, rig: signage.Rig) -> None:
    updates = rig.watch()
    for each in (port, rig, port, rig):
        each.close()
    uses: list[Callable[[], object]] = [
        lambda: port.get(1, "power"), lambda: rig.get("all", "power"), rig.displays, rig.watch]
    for use in uses:
        with pytest.raises(signage.UsageError, match="is closed"):
            use()
    assert list(updates) == []


def test_a_copy_shares_the_port(port: signage.Port) -> None:
    twin = copy.copy(port)
    port.close()
    with pytest.raises(signage.UsageError, match="is closed"):
        twin.get(1, "power")


def test_a_dropped_port_lets_go_of_its_tty(chain: Scripted) -> None:
    before = descriptors()
    port = signage.Port(chain.device, MODEL)
    assert descriptors() > before
    del port
    assert descriptors() == before


def test_a_watch_keeps_its_rig_and_both_may_go_in_a_cycle(rig_file: RigFile) -> None:
    before = descriptors()
    updates = signage.Rig(rig_file()).watch("left", "power")
    gc.collect()
    kept = [next(updates), next(updates)]
    cycle: list[object] = [updates]
    cycle.append(cycle)
    del updates, cycle
    assert descriptors() == before
    assert kept[1].value == "on"


def test_threads_on_one_port_get_their_own_answers(port: signage.Port) -> None:
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(port.get, [1, 2, 1] * 40, ["power", "power", "volume"] * 40))
    assert answers == ["on", "off", 77] * 40


def test_threads_command_a_rig_that_another_watches(rig: signage.Rig, chain: Scripted) -> None:
    seen: list[object] = []
    with ThreadPoolExecutor(4) as pool, rig:
        watcher = pool.submit(seen.extend, (each.value for each in
                                            rig.watch("left", "power", interval=0.002)))
        answers = list(pool.map(rig.get, ["left", "right"] * 40, ["volume", "power"] * 40))
        wait_until(lambda: "on" in seen)
        chain.replies[GET_POWER] = IS_OFF
        wait_until(lambda: "off" in seen)
    watcher.result()
    assert answers == [{"left": 77}, {"right": "off"}] * 40


def test_close_ends_the_call_of_another_thread(port: signage.Port, chain: Scripted) -> None:
    with ThreadPoolExecutor() as pool:
        call = pool.submit(port.get, 3, "power")
        wait_until(lambda: chain.heard)
        port.close()
    assert isinstance(call.exception(), signage.UsageError)


def run_program(chain: Scripted, text: str) -> tuple[int, str, str]:
    done = subprocess.run([sys.executable, "-c", "import os, signage, sys, threading, time\n"
                           f"port = signage.Port({chain.device!r}, {MODEL!r}, timeout=60)\n{text}"],
                          capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


def test_an_exit_puts_the_ttys_settings_back(chain: Scripted) -> None:
    before = termios.tcgetattr(chain.slave)
    assert run_program(chain, "print(port.get(1, 'power'))") == (0, "on\n", "")
    assert termios.tcgetattr(chain.slave) == before


def test_an_exit_does_not_wait_for_a_daemon_thread(chain: Scripted) -> None:
    assert run_program(chain, "threading.Thread(target=port.get, args=(3, 'power'), daemon=True)"
                       ".start(); time.sleep(0.1)") == (0, "", "")


def test_a_child_process_leaves_its_parents_port_alone(chain: Scripted) -> None:
    assert run_program(chain, """
if os.fork():
    os.wait()
try:
    print(port.get(1, 'power'))
except signage.UsageError as error:
    print(error)
""") == (0, "the port belongs to the parent process; open another after a fork\non\n", "")
