# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The lifetime of a port or rig of the library.

Every use of a C pointer happens inside Handle.call(). The lock keeps other threads out. It
cannot keep out a signal handler or a finalizer, which run in the same thread between any two
calls, so closing only sets a flag and the outermost call frees.

KeyboardInterrupt can come between any two calls too. So C stores each new pointer straight into
its owner, a pointer is cleared before it is freed, and all cleaning up can be repeated.
"""

import ctypes
import os
import threading
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from ._errors import UsageError
from ._library import lib

T = TypeVar("T")

if TYPE_CHECKING:
    Pointers = ctypes.Array[Any]
else:
    Pointers = ctypes.Array


def pointers(count: int) -> Pointers:
    return (ctypes.c_void_p * count)()


def free(owner: Pointers, function: Callable[[int], None]) -> None:
    """The last first, so that no job gets the bus because the one ahead of it has left."""
    index = len(owner)
    while index:
        index -= 1
        if pointer := owner[index]:
            owner[index] = None
            function(pointer)


class Closed(UsageError):
    pass


class Handle:
    """A subclass opens the C object, and frees it in release()."""

    def __init__(self, noun: str) -> None:
        self.noun = noun
        self.closed = ""
        self.depth = 0
        self.lock = threading.RLock()
        self.pointer = pointers(1)
        _handles.add(self)

    def release(self) -> None:
        raise NotImplementedError

    def call(self, function: Callable[..., T], *arguments: Any) -> T:
        with self.lock:
            self.depth += 1
            try:
                if self.closed:
                    raise Closed(self.closed)
                return function(*arguments)
            finally:
                try:
                    if self.closed and self.depth == 1:
                        self.release()
                finally:
                    self.depth -= 1

    def call_if_open(self, function: Callable[[], object]) -> None:
        try:
            self.call(function)
        except Closed:
            pass

    def nesting_error(self) -> UsageError:
        return UsageError(f"this thread is in the middle of a call on the {self.noun}; "
                          "from a signal handler, raise an exception or call close()")

    def close(self) -> None:
        self.closed = self.closed or f"the {self.noun} is closed"
        self.call_if_open(lambda: None)

    def __del__(self) -> None:
        # At the very end of a program, the library may be gone, or a dead thread have the lock.
        if lib is not None and not self.depth:
            self.close()

    def disown(self) -> None:
        """Even freeing would disturb the parent, which has the same open files."""
        self.closed = f"the {self.noun} belongs to the parent process; open another after a fork"
        self.depth += 1
        self.lock = threading.RLock()


def _disown_all() -> None:
    for handle in _handles:
        handle.disown()


_handles: weakref.WeakSet[Handle] = weakref.WeakSet()
os.register_at_fork(after_in_child=_disown_all)

Self = TypeVar("Self", bound="Closable")


class Closable:
    _handle: Handle

    def close(self) -> None:
        """Withdraws what is under way, which then raises UsageError. Any thread may call it."""
        self._handle.close()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
