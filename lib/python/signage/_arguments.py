# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Turns arguments into what C takes. Unchecked, ctypes would cut text short and wrap numbers."""

import functools
import math
import operator
import os
from typing import Literal

from ._errors import UsageError
from ._library import ID_ALL

Path = str | os.PathLike[str]
Target = int | Literal["all"]

_INT_MAX = 2**31 - 1

# A program asks the same few things over and over. Typed, since True == 1.
remember = functools.lru_cache(maxsize=1024, typed=True)


def text(string: str) -> bytes:
    if not isinstance(string, str):
        raise TypeError(f"expected a str, not {string!r}")
    if "\0" in string:
        raise UsageError(f"{string!r} has a NUL character")
    try:
        return string.encode()
    except UnicodeError:
        raise UsageError(f"{string!r} is not valid Unicode") from None


def path(name: Path) -> bytes:
    try:
        encoded = os.fsencode(name)
    except UnicodeError:
        raise UsageError(f"{name!r} cannot be the name of a file") from None
    if b"\0" in encoded:
        raise UsageError(f"{name!r} has a NUL character")
    return encoded


def model(name: Path) -> bytes:
    # pathlib drops a leading "./", and the library takes what has no slash for a name.
    return path(name) if isinstance(name, str) else os.path.join(b".", path(name))


def _integer(number: int) -> int:
    # True would be 1, which is "on" for some properties and the least of 100 for others.
    if isinstance(number, bool):
        raise TypeError(f"expected a number or a name such as 'on', not {number}")
    return operator.index(number)


def value(given: int | str) -> bytes:
    return text(given) if isinstance(given, str) else b"%d" % _integer(given)


def count(what: str, number: int, least: int = 0) -> int:
    number = _integer(number)
    if not least <= number <= _INT_MAX:
        raise UsageError(f"{what} cannot be {number}")
    return number


@remember
def display_id(id: int) -> int:
    if isinstance(id, str):
        raise UsageError(f"the ID cannot be {id!r}; give a number, or 'all' to broadcast a change")
    return count("the ID", id)


def target(id: Target) -> int:
    return ID_ALL if id == "all" else display_id(id)


def milliseconds(what: str, seconds: float) -> int:
    if not 0 < seconds <= _INT_MAX // 1000:
        raise UsageError(f"{what} cannot be {seconds} seconds")
    return math.ceil(seconds * 1000)
