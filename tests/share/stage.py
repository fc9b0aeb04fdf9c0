# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A signage-share between displays and clients that a test plays itself, and TAP.

A test shows that something did not come by what comes next, and so never waits for silence.
"""

import contextlib
import os
import select
import socket
import subprocess
import tempfile
import time
import traceback
import tty
from collections.abc import Callable, Sequence

PATIENCE_S = 30

GET_POWER = "A6 01 00 00 00 03 01 19 BC"
POWER_IS_ON = "21 01 00 00 04 01 19 02 3E"
POWER_IS_OFF = "21 01 00 00 04 01 19 01 3D"
GET_VOLUME = "A6 01 00 00 00 03 01 45 E0"
VOLUME_IS_LF_CR = "21 01 00 00 05 01 45 0A 0D 66"
SWITCH_ON = "A6 01 00 00 00 04 01 18 02 B8"
SWITCH_OFF = "A6 01 00 00 00 04 01 18 01 BB"
COMPLETED = "21 01 00 00 04 01 00 00 25"
CANCELLED = "21 01 00 00 04 01 00 03 26"
GET_POWER_2 = "A6 02 00 00 00 03 01 19 BF"
POWER_2_IS_ON = "21 02 00 00 04 01 19 02 3D"


def same(got: object, wanted: object) -> None:
    assert got == wanted, f"got {got!r}, wanted {wanted!r}"


def until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.005)


class End:
    """One end of a line, whose bytes are written in hex."""

    def __init__(self, fd: int) -> None:
        self.fd = fd

    def send(self, *frames: str) -> None:
        os.write(self.fd, bytes.fromhex(" ".join(frames)))

    def has_input(self, wait_s: float = PATIENCE_S) -> bool:
        return bool(select.select([self.fd], [], [], wait_s)[0])

    def take(self, count: int) -> str:
        data = b""
        while len(data) < count and self.has_input():
            if not (more := os.read(self.fd, count - len(data))):
                break
            data += more
        return data.hex(" ").upper()

    def expect(self, *frames: str) -> None:
        wanted = " ".join(frames)
        same(self.take(len(wanted.split())), wanted)

    def answer(self, request: str, *replies: str) -> None:
        self.expect(request)
        self.send(*replies)

    def close(self) -> None:
        if self.fd >= 0:
            os.close(self.fd)
        self.fd = -1


class Stage(contextlib.ExitStack):
    def __init__(self) -> None:
        super().__init__()
        self.folder = self.enter_context(tempfile.TemporaryDirectory())
        self.adapter, self.a, self.b = (f"{self.folder}/{name}" for name in ("adapter", "a", "b"))
        self.plug()

    def end(self, fd: int) -> End:
        end = End(fd)
        self.callback(end.close)
        return end

    def plug(self) -> None:
        self.display, self.tty = map(self.end, os.openpty())
        tty.setraw(self.tty.fd)
        os.symlink(os.ttyname(self.tty.fd), self.adapter)

    def unplug(self) -> None:
        os.unlink(self.adapter)
        self.display.close()
        self.tty.close()

    def start(self, *options: str, model: str = "iiyama-lh54", tcp: str = "0",
              through: Sequence[str] = ()) -> None:
        """Unless the options say otherwise, nothing times out on a loaded machine."""
        source = [] if "-r" in options else ["-d", self.adapter, "-m", model]
        with open(f"{self.folder}/log", "w") as log:
            self.process = self.enter_context(subprocess.Popen(
                [*through, "signage-share", *source, "--pty", self.a, "--pty", self.b, "--tcp", tcp,
                 "--group", str(os.getgid()), "--timeout", "20s", "--max-wait", "20s", *options],
                stdout=subprocess.PIPE, stderr=log, text=True))
        self.callback(self.process.kill)
        assert self.process.stdout
        names = [self.process.stdout.readline() for _ in range(3)]
        self.port = int(names[2].rpartition(":")[2])

    def stop(self) -> None:
        self.process.terminate()
        same(self.process.wait(PATIENCE_S), 0)

    def open(self, link: str) -> End:
        return self.end(os.open(link, os.O_RDWR | os.O_NOCTTY))

    def connect(self, source: str = "127.0.0.1") -> End:
        host = source if ":" in source else "127.0.0.1"
        return self.end(socket.create_connection((host, self.port), None, (source, 0)).detach())

    def log(self) -> str:
        with open(f"{self.folder}/log") as log:
            return log.read()

    def await_log(self, text: str) -> None:
        until(lambda: text in self.log())

    def trip(self, client: End, request: str = GET_POWER, *replies: str) -> None:
        replies = replies or (POWER_IS_ON,)
        client.send(request)
        self.display.answer(request, *replies)
        client.expect(*replies)

    def settle(self) -> None:
        """Waits until it has taken in what was written so far, and sleeps again."""
        def is_asleep() -> bool:
            time.sleep(0.02)
            with open(f"/proc/{self.process.pid}/stat") as stat:
                return stat.read().split()[2] == "S"

        until(lambda: is_asleep() and is_asleep())


Test = Callable[[Stage], None]
TESTS: list[Test] = []


def test(function: Test) -> None:
    TESTS.append(function)


def main() -> None:
    print(f"1..{len(TESTS)}")
    for number, function in enumerate(TESTS, 1):
        details = ""
        with Stage() as stage:
            try:
                function(stage)
                stage.stop()
            except Exception:
                details = traceback.format_exc() + stage.log()
        print(f"{'not ok' if details else 'ok'} {number} - {function.__name__.replace('_', ' ')}")
        print("".join(f"# {line}\n" for line in details.splitlines()), end="", flush=True)
