# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""signage.Port and signage.Rig for asyncio. Cancelling a command withdraws it."""

import asyncio
import contextlib
import os
from collections.abc import AsyncIterator
from typing import Any, TypeVar

from . import _arguments, _port, _rig
from ._errors import Error, warn
from ._handle import Closable, Closed
from ._request import Do, Request, Set, reading
from ._results import Outcome, Update
from ._scheduler import Operation, Scheduler
from ._watch import NextUpdate, Watch

__all__ = ["Port", "Rig"]

_T = TypeVar("_T")
_Self = TypeVar("_Self", bound="_AsyncClosable")


class _Reader:
    """Serves a port or rig from one event loop, for as long as a task there waits for it."""

    def __init__(self, loop: asyncio.AbstractEventLoop, scheduler: Scheduler) -> None:
        self.loop = loop
        self.operations: dict[Operation[Any], asyncio.Future[None]] = {}
        # close() may come from anywhere, and the loop must not be left with a stale number.
        self.fd = scheduler.call(lambda: os.dup(scheduler.descriptor()))
        loop.add_reader(self.fd, self.serve, scheduler)

    def serve(self, scheduler: Scheduler) -> None:
        # A task that is due may have been cancelled. It withdraws its command in the loop's
        # next round, after which the descriptor is still readable.
        if not any(woken.done() for woken in self.operations.values()):
            scheduler.call_if_open(scheduler.process)

    def leave(self, operation: Operation[Any]) -> None:
        operation.scheduler.call_if_open(operation.end)
        self.operations.pop(operation, None)
        key = (self.loop, operation.scheduler)
        if not self.operations and _readers.get(key) is self:
            del _readers[key]
            self.loop.remove_reader(self.fd)
            os.close(self.fd)


_readers: dict[tuple[asyncio.AbstractEventLoop, Scheduler], _Reader] = {}


def _find_reader(loop: asyncio.AbstractEventLoop, scheduler: Scheduler) -> _Reader:
    if (loop, scheduler) not in _readers:
        # The tasks of a loop that was closed under them would keep their turns for ever.
        for (other, served), reader in _readers.copy().items():
            if served is scheduler and other.is_closed():
                for operation in list(reader.operations):
                    reader.leave(operation)
        _readers[loop, scheduler] = _Reader(loop, scheduler)
    return _readers[loop, scheduler]


async def _wait(operation: Operation[_T]) -> _T:
    scheduler, loop = operation.scheduler, asyncio.get_running_loop()

    def resume() -> None:
        if not woken.done():
            woken.set_result(None)

    def wake() -> None:
        # The loop may be closed.
        with contextlib.suppress(RuntimeError):
            loop.call_soon_threadsafe(resume)

    reader = _find_reader(loop, scheduler)
    try:
        woken = reader.operations[operation] = loop.create_future()
        scheduler.call(operation.begin, wake, None)
        while (result := scheduler.call(operation.attempt)) is None:
            await woken
            woken = reader.operations[operation] = loop.create_future()
        # Not "finally", which an interrupt could cut short.
        reader.leave(operation)
    except BaseException:
        reader.leave(operation)
        raise
    warn(operation.warnings)
    return result


class _AsyncClosable(Closable):
    async def __aenter__(self: _Self) -> _Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        self.close()


class Port(_port.PortBase, _AsyncClosable):
    """As signage.Port. Commands run in the order in which they are awaited."""

    async def _run(self, id: int, request: Request[_T]) -> _T:
        (result,) = (await _wait(self._handle.command(id, request))).values()
        if isinstance(result, Error):
            raise result
        return result

    async def get(self, id: int, property: str) -> int | str:
        return await self._run(_arguments.display_id(id), reading(property))

    async def set(self, id: _arguments.Target, property: str, value: int | str, *,
                  force: bool = False, wait: float = 0) -> Outcome:
        return await self._run(_arguments.target(id), Set(property, value, force, wait))

    async def do(self, id: _arguments.Target, action: str, argument: int | str | None = None, *,
                 force: bool = False) -> Outcome:
        return await self._run(_arguments.target(id), Do(action, argument, force))


class _Updates(Watch, AsyncIterator[Update]):
    async def __anext__(self) -> Update:
        try:
            return await _wait(NextUpdate(self))
        except Closed:
            raise StopAsyncIteration from None


class Rig(_rig.RigBase, _AsyncClosable):
    """As signage.Rig."""

    async def _run(self, names: str, request: Request[_T]) -> dict[str, _T]:
        return _rig.conclude(await _wait(self._handle.call(self._handle.command, names, request)))

    async def get(self, names: str, property: str) -> dict[str, int | str]:
        return await self._run(names, reading(property))

    async def set(self, names: str, property: str, value: int | str) -> dict[str, Outcome]:
        return await self._run(names, Set(property, value))

    async def do(self, names: str, action: str, argument: int | str | None = None, *,
                 force: bool = False) -> dict[str, Outcome]:
        return await self._run(names, Do(action, argument, force))

    def watch(self, names: str = "all", *properties: str,
              interval: float = 1) -> AsyncIterator[Update]:
        return _Updates(self._handle, names, properties, interval)
