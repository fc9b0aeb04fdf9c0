# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Shares a port or rig among callers who wait on its descriptor, without holding its lock.

Commands take turns at each device. With two under way, the library could not withdraw one of
them from the module.
"""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from ._errors import Error
from ._handle import Handle, Pointers, free, pointers
from ._library import PENDING, lib
from ._request import Request

T = TypeVar("T")


class Scheduler(Handle):
    def __init__(self, noun: str) -> None:
        self.operations: dict[Operation[Any], None] = {}
        self.queues: dict[bytes, dict[Operation[Any], None]] = {}
        self.owners: dict[int, Operation[Any]] = {}
        self.listeners: set[Operation[Any]] = set()
        super().__init__(noun)

    def descriptor(self) -> int:
        raise NotImplementedError

    def work(self) -> Error | None:
        """Returns a failure that no job will report."""
        raise NotImplementedError

    def next_job(self) -> int | None:
        raise NotImplementedError

    def take_warnings(self) -> list[str]:
        return []

    def process(self) -> None:
        try:
            if failure := self.work():
                for operation in list(self.operations):
                    operation.failure = failure
                self.wake_all()
            while job := self.next_job():
                if owner := self.owners.get(job):
                    owner.wake()
            for listener in list(self.listeners):
                listener.wake()
        except BaseException:
            # The descriptor will not tell the others again.
            self.wake_all()
            raise

    def wake_all(self) -> None:
        for operation in list(self.operations):
            operation.wake()

    def release(self) -> None:
        self.wake_all()
        for operation in list(self.operations):
            operation.end()


class Operation(Generic[T]):
    """Something to wait for. Its methods run inside Handle.call()."""

    wake: Callable[[], None]

    def __init__(self, scheduler: Scheduler) -> None:
        self.scheduler = scheduler
        self.failure: Error | None = None
        self.warnings: list[str] = []

    def begin(self, wake: Callable[[], None], thread: int | None) -> None:
        """The thread is one that can do nothing else until the end."""
        self.wake = wake
        self.scheduler.operations[self] = None

    def attempt(self) -> T | None:
        if self.failure:
            raise self.failure
        self.warnings += self.scheduler.take_warnings()
        return self.advance()

    def advance(self) -> T | None:
        """None is not yet."""
        raise NotImplementedError

    def end(self) -> None:
        self.scheduler.operations.pop(self, None)


class Command(Operation[dict[str, T | Error]]):
    """One request for some displays, whose labels are the keys of the results."""

    def __init__(self, scheduler: Scheduler, request: Request[T], labels: list[str],
                 devices: set[bytes], start: Callable[[Pointers], dict[int, Error]]) -> None:
        """start() makes and starts the jobs, and returns by index why some could not."""
        super().__init__(scheduler)
        self.request = request
        self.labels = labels
        self.devices = devices
        self.start = start
        self.thread: int | None = None
        self.jobs = pointers(len(labels))
        self.unstarted: dict[int, Error] | None = None
        self.results: dict[str, T | Error] = {}

    def begin(self, wake: Callable[[], None], thread: int | None) -> None:
        scheduler = self.scheduler
        if thread is not None and any(isinstance(other, Command) and other.thread == thread
                                      for other in list(scheduler.operations)):
            raise scheduler.nesting_error()
        self.thread = thread
        super().begin(wake, thread)
        for device in self.devices:
            scheduler.queues.setdefault(device, {})[self] = None

    def advance(self) -> dict[str, T | Error] | None:
        if self.unstarted is None:
            if any(next(iter(self.scheduler.queues[each])) is not self for each in self.devices):
                return None
            self.unstarted = self.start(self.jobs)
            self.scheduler.owners.update(dict.fromkeys(self.jobs, self))

        for index in range(len(self.results), len(self.labels)):
            job, label = self.jobs[index], self.labels[index]
            if index in self.unstarted:
                self.results[label] = self.unstarted[index]
            elif (status := lib.signage_job_status(job)) != PENDING:
                self.results[label] = self.request.result(job, status, label, self.warnings)
            else:
                return None
        return self.results

    def end(self) -> None:
        for job in self.jobs:
            self.scheduler.owners.pop(job, None)
        free(self.jobs, lib.signage_job_free)
        for device in self.devices:
            queue = self.scheduler.queues.get(device, {})
            queue.pop(self, None)
            if queue:
                next(iter(queue)).wake()
        super().end()
