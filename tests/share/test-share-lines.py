#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The kinds of line to the displays, and when it lets go of one."""

import fcntl
import socket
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


main()
