# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A rig of the library."""

import ctypes
import errno
from typing import TypeVar

from . import _arguments
from ._errors import DeviceError, Error, UsageError, group_error, job_error, warn
from ._handle import Closable, Pointers, free, pointers
from ._library import ERROR_MAX, decode, lib
from ._request import Do, Request, Set, property_name, rejection
from ._scheduler import Command, Scheduler

T = TypeVar("T")


def _meaning(job: int) -> tuple[str, bytes | None]:
    value = lib.signage_job_value_at(job, 0)
    return property_name(value), lib.signage_value_text(value)


class RigHandle(Scheduler):
    def __init__(self) -> None:
        self.poller = pointers(1)
        self.watch_token: object = None
        super().__init__("rig")

    def open(self, path: bytes | None) -> list[str]:
        text = ctypes.create_string_buffer(ERROR_MAX)
        if lib.signage_rig_open(self.pointer, path, text, ERROR_MAX):
            raise UsageError(decode(text.value))
        return self.take_warnings()

    def release(self) -> None:
        super().release()
        free(self.poller, lib.signage_poller_free)
        free(self.pointer, lib.signage_rig_close)

    def cause(self) -> str:
        return decode(lib.signage_rig_error(self.pointer[0]))

    def check(self, status: int) -> int:
        if status < 0:
            raise UsageError(self.cause())
        return status

    def descriptor(self) -> int:
        fd: int = lib.signage_rig_fd(self.pointer[0])
        return fd

    def work(self) -> Error | None:
        status = lib.signage_rig_process(self.pointer[0], 0)
        return DeviceError(self.cause()) if status < 0 and status != -errno.EINTR else None

    def next_job(self) -> int | None:
        job: int | None = lib.signage_rig_next_job(self.pointer[0])
        return job

    def take_warnings(self) -> list[str]:
        texts = []
        while text := lib.signage_rig_next_warning(self.pointer[0]):
            texts.append(decode(text))
        return texts

    def select(self, names: bytes) -> dict[str, int]:
        displays = pointers(self.check(lib.signage_rig_select(self.pointer[0], names, None, 0)))
        self.check(lib.signage_rig_select(self.pointer[0], names, displays, len(displays)))
        return {decode(lib.signage_display_name(display)): display for display in displays}

    def start_set(self, jobs: Pointers, names: bytes, request: Set) -> dict[int, Error]:
        rig = self.pointer[0]
        self.check(lib.signage_rig_start_set(rig, names, *request.words, jobs, len(jobs)))
        return {}

    def start_each(self, jobs: Pointers, displays: dict[str, int],
                   request: Request[T]) -> dict[int, Error]:
        for index, (name, display) in enumerate(displays.items()):
            slot = ctypes.byref(jobs, index * ctypes.sizeof(ctypes.c_void_p))
            if lib.signage_display_job_new(slot, display):
                raise MemoryError
            request.fill(jobs[index], name)
            if lib.signage_job_check(jobs[index]):
                raise rejection(jobs[index], name)
            if isinstance(request, Do) and _meaning(jobs[index]) != _meaning(jobs[0]):
                raise UsageError(f"the same words mean one thing on {next(iter(displays))} and "
                                 f"another on {name}; give each model its own command")

        unstarted = {}
        for index, name in enumerate(displays):
            if status := lib.signage_rig_start(self.pointer[0], jobs[index]):
                unstarted[index] = job_error(status, f"{name}: {self.cause()}")
        return unstarted

    def command(self, names: str, request: Request[T]) -> Command[T]:
        encoded = _arguments.text(names)
        displays = self.select(encoded)

        def start(jobs: Pointers) -> dict[int, Error]:
            if isinstance(request, Set):
                return self.start_set(jobs, encoded, request)
            return self.start_each(jobs, displays, request)

        return Command(self, request, list(displays),
                       set(map(lib.signage_display_device, displays.values())), start)


def conclude(results: dict[str, T | Error]) -> dict[str, T]:
    errors = {name: each for name, each in results.items() if isinstance(each, Error)}
    others = {name: each for name, each in results.items() if not isinstance(each, Error)}
    if errors:
        raise group_error(others, errors)
    return others


class RigBase(Closable):
    _handle: RigHandle

    def __init__(self, path: _arguments.Path | None = None) -> None:
        """Reads a rig file, by default /etc/signage/rig.ini. This opens no device yet."""
        self._handle = handle = RigHandle()
        warn(handle.call(handle.open, None if path is None else _arguments.path(path)))

    def displays(self, names: str = "all") -> list[str]:
        """The displays that these displays and groups come to, in order and each once."""
        return list(self._handle.call(self._handle.select, _arguments.text(names)))
