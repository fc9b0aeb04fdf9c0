#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The kinds of line to the displays, and when it lets go of one."""

import fcntl
import os
import socket
import subprocess
import termios
import time

from stage import COMPLETED, GET_POWER, PATIENCE_S, POWER_IS_ON, Stage, main, same, test, until

# Longer than an idle line is kept
IDLE_S = 2.5


def tty_is_free(s: Stage) -> bool:
    try:
        fcntl.flock(s.tty.fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    fcntl.flock(s.tty.fd, fcntl.LOCK_UN)
    return True


def is_listening(port: int) -> bool:
    with open("/proc/net/tcp") as table:
        return f"0100007F:{port:04X} 00000000:0000 0A" in table.read()


@test
def an_idle_client_does_not_keep_the_tty(s: Stage) -> None:
    s.start()
    a = s.open(s.a)
    for _ in range(2):
        s.trip(a, GET_POWER, COMPLETED, POWER_IS_ON)
        until(lambda: tty_is_free(s))


@test
def nor_the_connection(s: Stage) -> None:
    server = s.enter_context(socket.create_server(("127.0.0.1", 0)))
    server.settimeout(PATIENCE_S)
    s.start("-d", f"tcp://127.0.0.1:{server.getsockname()[1]}")
    a = s.open(s.a)
    for _ in range(2):
        a.send(GET_POWER)
        display = s.end(server.accept()[0].detach())
        display.answer(GET_POWER, COMPLETED, POWER_IS_ON)
        a.expect(COMPLETED, POWER_IS_ON)
        assert display.has_input(), "it stays connected"
        same(display.take(1), "")


@test
def unless_the_displays_can_send_events(s: Stage) -> None:
    s.start(model="planar-ps")
    a = s.open(s.a)
    s.trip(a, "38 30 31 73 21 30 30 31 0D", "34 30 31 2B 0D")
    time.sleep(IDLE_S)
    assert not tty_is_free(s)
    s.display.send("36 30 31 70 32 45 0D")
    a.expect("36 30 31 70 32 45 0D")


@test
def a_serial_server_gets_the_speed_and_passes_ff(s: Stage) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with open(f"{s.folder}/ser2net.yaml", "w") as config:
        config.write(f"connection: &display\n  accepter: telnet(rfc2217),tcp,127.0.0.1,{port}\n"
                     f"  connector: serialdev(nouucplock),{s.adapter},2400n81,local\n")
    server = s.enter_context(subprocess.Popen(
        [f"{os.environ['B']}/tests/cli/ser2net", "-n", "-u", "-c", config.name],
        stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))
    s.callback(server.kill)
    until(lambda: is_listening(port))
    s.start("-d", f"rfc2217://127.0.0.1:{port}", "-s", "19200")
    a = s.open(s.a)
    for pause_s in 0, IDLE_S:
        time.sleep(pause_s)
        s.trip(a, "A6 FF 00 00 00 04 01 18 01 45", "21 FF 00 00 04 01 00 00 DB")
        same(termios.tcgetattr(s.tty.fd)[5], termios.B19200)


@test
def the_model_may_be_a_file(s: Stage) -> None:
    with open(f"{s.folder}/own.ini", "w") as model:
        subprocess.run(["signagectl", "models", "--export", "iiyama-lh54"], stdout=model,
                       check=True)
    s.start(model=model.name)
    s.trip(s.open(s.a), GET_POWER, COMPLETED, POWER_IS_ON)


main()
