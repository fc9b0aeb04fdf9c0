# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What the tests talk to, and how they wait."""

import asyncio
import contextlib
import gc
import os
import select
import signal
import threading
import time
import tty
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest

MODEL = "iiyama-lh54"
# Seconds. Nothing waits this long unless it fails.
PATIENCE = 30

GET_POWER = "A6 01 00 00 00 03 01 19 BC"
GET_POWER_2 = "A6 02 00 00 00 03 01 19 BF"
GET_VOLUME = "A6 01 00 00 00 03 01 45 E0"
SET_ON = "A6 01 00 00 00 04 01 18 02 B8"
SET_ON_2 = "A6 02 00 00 00 04 01 18 02 BB"
SET_ON_ALL = "A6 00 00 00 00 04 01 18 02 B9"
SET_VOLUME_10 = "A6 01 00 00 00 05 01 44 0A 4D A0"
IS_ON = "21 01 00 00 04 01 19 02 3E"
IS_OFF = "21 01 00 00 04 01 19 01 3D"
IS_OFF_2 = "21 02 00 00 04 01 19 01 3E"
VOLUME_IS_77 = "21 01 00 00 05 01 45 4D 4D 61"
DONE = "21 01 00 00 04 01 00 00 25"
DONE_2 = "21 02 00 00 04 01 00 00 26"
CANCELLED_2 = "21 02 00 00 04 01 00 03 25"

RigFile = Callable[..., Path]


class Scripted:
    """A chain on a pty that knows only where a SICP request ends, and the replies it is given."""

    def __init__(self) -> None:
        self.replies = {GET_POWER: IS_ON, GET_POWER_2: IS_OFF_2, GET_VOLUME: VOLUME_IS_77,
                        SET_ON: DONE, SET_ON_2: DONE_2, SET_VOLUME_10: DONE}
        self.heard: list[str] = []
        self.master, self.slave = os.openpty()
        # Between two ports, a reply would else be echoed.
        tty.setraw(self.slave)
        self.device = os.ttyname(self.slave)
        self._stop, self._stopper = os.pipe()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def _serve(self) -> None:
        data = b""
        while self._stop not in select.select([self.master, self._stop], [], [])[0]:
            data += os.read(self.master, 256)
            while len(data) > 5 and len(data) >= (size := 6 + data[5]):
                request, data = data[:size].hex(" ").upper(), data[size:]
                reply = self.replies.get(request, "")
                self.heard.append(request)
                self.say(reply)

    def say(self, reply: str) -> None:
        os.write(self.master, bytes.fromhex(reply))

    def close(self) -> None:
        os.close(self._stopper)
        self._thread.join()
        for fd in (self.master, self.slave, self._stop):
            os.close(fd)


def descriptors() -> int:
    """How many are open, without those of earlier tests' garbage."""
    gc.collect()
    return len(os.listdir("/proc/self/fd"))


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.005)


async def until(condition: Callable[[], object]) -> None:
    await asyncio.to_thread(wait_until, condition)


@contextlib.contextmanager
def signalled(condition: Callable[[], object], handler: Callable[[], object]) -> Iterator[None]:
    """Runs the handler for a signal that is sent once the condition holds."""
    def send() -> None:
        wait_until(condition)
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, lambda *_: handler())
    sender = threading.Thread(target=send)
    try:
        sender.start()
        yield
    finally:
        sender.join()
        signal.signal(signal.SIGINT, before)


@contextlib.contextmanager
def interrupted(condition: Callable[[], object]) -> Iterator[None]:
    """Presses Ctrl-C once the condition holds. No timeout may be what ends the body."""
    def interrupt() -> None:
        raise KeyboardInterrupt

    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt), signalled(condition, interrupt):
        yield
    assert time.monotonic() - start < PATIENCE / 2
