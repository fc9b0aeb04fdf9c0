# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""One thing to read, set or do: how it goes into a job, and how its result comes out."""

import ctypes
from collections.abc import Callable
from typing import Generic, TypeVar

from . import _arguments
from ._errors import Error, UsageError, job_error
from ._library import JOB_FORCE, SENT, decode, lib
from ._results import Outcome

T = TypeVar("T")

_Number = ctypes.c_int * 1


def read_value(value: int) -> int | str:
    number = _Number()
    result: int | str = ((lib.signage_value_text(value) or b"").decode()
                         if lib.signage_value_number(value, number) else number[0])
    return result


def _read_outcome(value: int) -> Outcome:
    return Outcome.SENT if lib.signage_value_status(value) == SENT else Outcome.CONFIRMED


def property_name(value: int) -> str:
    return decode(lib.signage_property_name(lib.signage_value_property(value)))


def rejection(job: int, label: str) -> UsageError:
    return UsageError(f"{label}: {decode(lib.signage_job_error(job))}")


class Request(Generic[T]):
    force = False
    wait_ms = 0
    add: Callable[..., int]
    read: Callable[[int], T]
    words: tuple[bytes | None, ...]

    def fill(self, job: int, label: str) -> None:
        if self.force:
            lib.signage_job_set_flags(job, JOB_FORCE)
        if self.wait_ms:
            lib.signage_job_set_wait(job, self.wait_ms)
        if self.add(job, *self.words) < 0:
            raise rejection(job, label)

    def result(self, job: int, status: int, label: str, warnings: list[str]) -> T | Error:
        value = lib.signage_job_value_at(job, 0)
        if warning := lib.signage_value_warning(value):
            warnings.append(f"{label}: {property_name(value)}: {decode(warning)}")
        if status < 0:
            return job_error(status, f"{label}: {decode(lib.signage_job_error(job))}")
        return self.read(value)


class Get(Request[int | str]):
    add = lib.signage_job_get

    def __init__(self, property: str) -> None:
        self.words = (_arguments.text(property),)
        self.read = read_value


reading = _arguments.remember(Get)


class Set(Request[Outcome]):
    add = lib.signage_job_set

    def __init__(self, property: str, value: int | str, force: bool = False,
                 wait: float = 0) -> None:
        self.words = (_arguments.text(property), _arguments.value(value))
        self.read = _read_outcome
        self.force = force
        if wait:
            self.wait_ms = _arguments.milliseconds("the wait", wait)


class Do(Request[Outcome]):
    add = lib.signage_job_do

    def __init__(self, action: str, argument: int | str | None, force: bool) -> None:
        self.words = (_arguments.text(action),
                      None if argument is None else _arguments.value(argument))
        self.read = _read_outcome
        self.force = force
