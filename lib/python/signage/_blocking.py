# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The calls that block."""

import contextlib
import io
import os
import select
import threading
from collections.abc import Callable, Iterator
from typing import TypeVar

from . import _arguments, _port, _rig
from ._errors import Error, warn
from ._handle import Closed
from ._request import Do, Request, Set, reading
from ._results import Outcome, Update
from ._scheduler import Operation
from ._watch import NextUpdate, Watch

T = TypeVar("T")


def _wait(operation: Operation[T]) -> T:
    scheduler, poll = operation.scheduler, select.poll()
    fd = scheduler.call(scheduler.descriptor)

    def wake() -> None:
        # Once closed, a file object raises, where a bare number could be another file's.
        with contextlib.suppress(ValueError):
            waker.write(b"\0")

    ends = os.pipe2(os.O_CLOEXEC | os.O_NONBLOCK)
    with io.FileIO(ends[0]) as woken, io.FileIO(ends[1], "w") as waker:
        poll.register(fd, select.POLLIN)
        poll.register(woken, select.POLLIN)
        try:
            scheduler.call(operation.begin, wake, threading.get_ident())
            while (result := scheduler.call(operation.attempt)) is None:
                if fd in dict(poll.poll()):
                    scheduler.call(scheduler.process)
                woken.read(select.PIPE_BUF)
            # Not "finally", which an interrupt could cut short.
            scheduler.call_if_open(operation.end)
        except BaseException:
            scheduler.call_if_open(operation.end)
            raise
    warn(operation.warnings)
    return result


class Port(_port.PortBase):
    """A chain of displays of one model. Threads may share it, and take turns."""

    def _run(self, id: int, request: Request[T]) -> T:
        warnings: list[str] = []
        run: Callable[..., T | Error] = self._handle.run
        result = self._handle.call(run, id, request, warnings)
        if warnings:
            warn(warnings)
        if isinstance(result, Error):
            raise result
        return result

    def get(self, id: int, property: str) -> int | str:
        """A number comes as an int, and a named value or a label as a str."""
        return self._run(_arguments.display_id(id), reading(property))

    def set(self, id: _arguments.Target, property: str, value: int | str, *, force: bool = False,
            wait: float = 0) -> Outcome:
        """The ID "all" broadcasts. wait is the seconds to try for, until it reads back."""
        return self._run(_arguments.target(id), Set(property, value, force, wait))

    def do(self, id: _arguments.Target, action: str, argument: int | str | None = None, *,
           force: bool = False) -> Outcome:
        """What is destructive, such as a reset, needs force."""
        return self._run(_arguments.target(id), Do(action, argument, force))


class _Updates(Watch, Iterator[Update]):
    def __next__(self) -> Update:
        try:
            return _wait(NextUpdate(self))
        except Closed:
            raise StopIteration from None


class Rig(_rig.RigBase):
    """Named displays and groups. Threads may share it.

    names are displays, groups or "all", with commas between them. A command runs on all their
    ports at once, and gives a result for each display, or raises GroupError.
    """

    def _run(self, names: str, request: Request[T]) -> dict[str, T]:
        return _rig.conclude(_wait(self._handle.call(self._handle.command, names, request)))

    def get(self, names: str, property: str) -> dict[str, int | str]:
        return self._run(names, reading(property))

    def set(self, names: str, property: str, value: int | str) -> dict[str, Outcome]:
        """Nothing is sent unless every display can take it."""
        return self._run(names, Set(property, value))

    def do(self, names: str, action: str, argument: int | str | None = None, *,
           force: bool = False) -> dict[str, Outcome]:
        return self._run(names, Do(action, argument, force))

    def watch(self, names: str = "all", *properties: str, interval: float = 1) -> Iterator[Update]:
        """Yields first values and then changes, by default of power, input and sensors.

        It ends when the rig is closed, and replaces any earlier watch.
        """
        return _Updates(self._handle, names, properties, interval)
