# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Exceptions and warnings."""

import errno
import sys
import warnings
from typing import Any


class Error(Exception):
    """Any failure. The text is for people, and may change."""


class UsageError(Error, ValueError):
    """A bad name, value or file, or an object that is closed."""


class DeviceError(Error):
    """The device or connection cannot be used, or is gone."""


class NoReplyError(Error):
    """The display did not answer. It may have obeyed all the same."""


class BadReplyError(Error):
    """The reply makes no sense."""


class RefusedError(Error):
    """The display refused, or kept another value."""


class GroupError(Error):
    """Displays of a rig failed. Each name is in either errors or results."""

    errors: dict[str, Error]
    results: dict[str, Any]


class SignageWarning(UserWarning):
    """No failure, but perhaps not what was meant."""


_CLASSES: dict[int, type[Error]] = {
    errno.EACCES: DeviceError,
    errno.EBADMSG: BadReplyError,
    errno.EBUSY: DeviceError,
    errno.EIO: DeviceError,
    errno.ENODEV: DeviceError,
    errno.ENOTCONN: DeviceError,
    errno.EPROTONOSUPPORT: DeviceError,
    errno.EREMOTEIO: RefusedError,
    errno.ETIMEDOUT: NoReplyError,
}


def job_error(status: int, text: str) -> Error:
    return _CLASSES.get(-status, Error)(text)


def group_error(results: dict[str, Any], errors: dict[str, Error]) -> GroupError:
    text = str(next(iter(errors.values())))
    if len(errors) > 1:
        text = f"{len(errors)} of {len(errors) + len(results)} displays failed: {text}"
    error = GroupError(text)
    error.results, error.errors = results, errors
    return error


def warn(texts: list[str]) -> None:
    """Blames the caller of the package, however deep in it this is."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for text in texts:
        warnings.warn(text, SignageWarning, level)
