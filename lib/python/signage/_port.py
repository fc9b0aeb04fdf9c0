# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A port of the library."""

import ctypes
import errno
from typing import TypeVar

from . import _arguments
from ._errors import DeviceError, Error, UsageError, job_error
from ._handle import Closable, Closed, Pointers, free, pointers
from ._library import ERROR_MAX, ID_ALL, PENDING, TRANSPORT_KERNEL, decode, lib
from ._request import Request, rejection
from ._scheduler import Command, Scheduler

T = TypeVar("T")

# A signal ends a wait at once. This bounds it for close(), and for a signal just ahead of it.
_WAIT_MS = 50


@_arguments.remember
def _label(id: int, device: str) -> str:
    return f"{'all displays' if id == ID_ALL else f'display {id}'} on {device}"


class PortHandle(Scheduler):
    def __init__(self) -> None:
        self.model = pointers(1)
        self.job = pointers(1)
        self.device = ""
        self.timeout_ms = 0
        self.retries: int | None = None
        super().__init__("port")

    def open(self, device: bytes, model: bytes, baud: int | None) -> None:
        self.device = decode(device)
        text = ctypes.create_string_buffer(ERROR_MAX)
        if lib.signage_model_load(self.model, model, text, ERROR_MAX):
            raise UsageError(decode(text.value))
        # The other call would sit in the resolver, out of reach of Ctrl-C.
        if status := lib.signage_port_open_nowait(self.pointer, device, model):
            lib.signage_port_open_error(status, device, text, ERROR_MAX)
            raise (UsageError if status == -errno.EINVAL else DeviceError)(decode(text.value))

        port = self.pointer[0]
        if baud and lib.signage_port_transport(port) != TRANSPORT_KERNEL:
            if lib.signage_port_set_baud(port, baud) not in (0, -errno.ENOTSUP):
                raise self.failure()

    def release(self) -> None:
        super().release()
        free(self.job, lib.signage_job_free)
        free(self.pointer, lib.signage_port_close)
        free(self.model, lib.signage_model_free)

    def failure(self) -> Error:
        return DeviceError(f"{self.device}: {decode(lib.signage_port_error(self.pointer[0]))}")

    def descriptor(self) -> int:
        fd: int = lib.signage_port_fd(self.pointer[0])
        if fd < 0:
            raise self.failure()
        return fd

    def work(self) -> None:
        lib.signage_port_process(self.pointer[0], 0)

    def next_job(self) -> int | None:
        job: int | None = lib.signage_port_next_job(self.pointer[0])
        return job

    def start(self, jobs: Pointers, id: int, request: Request[T], label: str) -> dict[int, Error]:
        if status := lib.signage_job_new(jobs, self.model[0], id):
            if status != -errno.ERANGE:
                raise MemoryError
            raise UsageError(f"{decode(lib.signage_model_name(self.model[0]))} has no ID {id}")

        job = jobs[0]
        if (self.timeout_ms and lib.signage_job_set_timeout(job, self.timeout_ms) or
                self.retries is not None and lib.signage_job_set_retries(job, self.retries)):
            raise rejection(job, label)
        request.fill(job, label)
        if status := lib.signage_job_start(job, self.pointer[0]):
            error = rejection(job, label)
            raise error if lib.signage_job_check(job) else job_error(status, str(error))
        return {}

    def command(self, id: int, request: Request[T]) -> Command[T]:
        label = _label(id, self.device)
        return Command(self, request, [label], {b""},
                       lambda jobs: self.start(jobs, id, request, label))

    def run(self, id: int, request: Request[T], warnings: list[str]) -> T | Error:
        """Waits in the library, which is cheaper than a Command. The lock is the turn."""
        if self.depth > 1:
            raise self.nesting_error()
        jobs, label, port = self.job, _label(id, self.device), self.pointer[0]
        # An interrupt may have cut the last call's "finally" short.
        if jobs[0]:
            free(jobs, lib.signage_job_free)
        try:
            self.start(jobs, id, request, label)
            job = jobs[0]
            while not self.closed:
                lib.signage_port_process(port, _WAIT_MS)
                if (status := lib.signage_job_status(job)) != PENDING:
                    return request.result(job, status, label, warnings)
            raise Closed(self.closed)
        finally:
            free(jobs, lib.signage_job_free)


class PortBase(Closable):
    _handle: PortHandle

    def __init__(self, device: _arguments.Path, model: _arguments.Path, *, baud: int | None = None,
                 timeout: float | None = None, retries: int | None = None) -> None:
        """The device is /dev/signageN, a tty, tcp://HOST[:PORT] or rfc2217://HOST:PORT.

        This does not connect yet. baud is only for a tty without the module and for rfc2217://.
        timeout is the seconds to wait for each reply, and retries is how often to repeat what
        is safe to repeat.
        """
        self._handle = handle = PortHandle()
        if baud is not None:
            baud = _arguments.count("the speed", baud, 1)
        if timeout is not None:
            handle.timeout_ms = _arguments.milliseconds("the timeout", timeout)
        if retries is not None:
            handle.retries = _arguments.count("the number of retries", retries)
        try:
            handle.call(handle.open, _arguments.path(device), _arguments.model(model), baud)
        except BaseException:
            handle.close()
            raise
