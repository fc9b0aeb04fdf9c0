# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A rig's poller."""

from collections.abc import Callable

from . import _arguments
from ._errors import UsageError, job_error
from ._handle import free
from ._library import UpdateStruct, decode, lib
from ._request import property_name, read_value
from ._results import Kind, Update
from ._rig import RigHandle
from ._scheduler import Operation

_KINDS: tuple[Kind, ...] = ("status", "change", "notification", "loss")


def _copy(update: UpdateStruct) -> Update:
    text = decode(update.text)
    return Update(
        kind=_KINDS[update.type],
        display=decode(lib.signage_display_name(update.display)) if update.display else None,
        property=property_name(update.value) if update.value else None,
        value=read_value(update.value) if update.value and update.status >= 0 else None,
        error=job_error(update.status, text) if update.status < 0 else None,
        text=text)


class Watch:
    """Has the poller until it is dropped or replaced.

    A traceback can keep a watch alive for long, so an old one must not block a new one.
    """

    def __init__(self, rig: RigHandle, names: str, properties: tuple[str, ...],
                 interval: float) -> None:
        self._rig = rig
        self._token = object()
        rig.call(self._start, _arguments.text(names),
                 [_arguments.text(each) for each in properties] or [None],
                 _arguments.milliseconds("the interval", interval))

    def _start(self, names: bytes, properties: list[bytes | None], interval_ms: int) -> None:
        rig = self._rig
        if rig.depth > 1:
            raise rig.nesting_error()
        rig.watch_token = self._token
        rig.wake_all()
        free(rig.poller, lib.signage_poller_free)
        try:
            rig.check(lib.signage_poller_new(rig.poller, rig.pointer[0], interval_ms))
            for each in properties:
                rig.check(lib.signage_poller_add(rig.poller[0], names, each))
        except BaseException:
            self._stop()
            raise

    def _stop(self) -> None:
        if self._rig.watch_token is self._token:
            self._rig.watch_token = None
            free(self._rig.poller, lib.signage_poller_free)

    def _take(self) -> Update | None:
        rig = self._rig
        # Taking an update frees the one before, which an outer call may be reading.
        if rig.depth > 1:
            raise rig.nesting_error()
        if rig.watch_token is not self._token:
            raise UsageError("a later watch() on the rig has replaced this one")
        while update := lib.signage_poller_next(rig.poller[0]):
            # A later library may have more kinds.
            if update.contents.type < len(_KINDS):
                return _copy(update.contents)
        return None

    def __del__(self) -> None:
        if lib is not None and self._rig.watch_token is self._token:
            self._rig.call_if_open(self._stop)


class NextUpdate(Operation[Update]):
    def __init__(self, watch: Watch) -> None:
        super().__init__(watch._rig)
        self.watch = watch

    def begin(self, wake: Callable[[], None], thread: int | None) -> None:
        super().begin(wake, thread)
        self.scheduler.listeners.add(self)

    def advance(self) -> Update | None:
        return self.watch._take()

    def end(self) -> None:
        self.scheduler.listeners.discard(self)
        super().end()
