# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What the package uses of <signage.h>."""

import ctypes
import os
from ctypes import c_char_p, c_int, c_size_t, c_uint, c_void_p
from typing import Any

ID_ALL = -1
ERROR_MAX = 768
JOB_FORCE = 1
SENT = 1
PENDING = 2
TRANSPORT_KERNEL = 0


class UpdateStruct(ctypes.Structure):
    _fields_ = [("type", c_int), ("status", c_int), ("display", c_void_p), ("value", c_void_p),
                ("text", c_char_p)]


_SONAME = "libsignage.so.1"

# The result, and then the parameters
_PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "display_device": (c_char_p, c_void_p),
    "display_job_new": (c_int, c_void_p, c_void_p),
    "display_name": (c_char_p, c_void_p),
    "job_check": (c_int, c_void_p),
    "job_do": (c_int, c_void_p, c_char_p, c_char_p),
    "job_error": (c_char_p, c_void_p),
    "job_free": (None, c_void_p),
    "job_get": (c_int, c_void_p, c_char_p),
    "job_new": (c_int, c_void_p, c_void_p, c_int),
    "job_set": (c_int, c_void_p, c_char_p, c_char_p),
    "job_set_flags": (c_int, c_void_p, c_uint),
    "job_set_retries": (c_int, c_void_p, c_uint),
    "job_set_timeout": (c_int, c_void_p, c_uint),
    "job_set_wait": (c_int, c_void_p, c_uint),
    "job_start": (c_int, c_void_p, c_void_p),
    "job_status": (c_int, c_void_p),
    "job_value_at": (c_void_p, c_void_p, c_size_t),
    "model_free": (None, c_void_p),
    "model_load": (c_int, c_void_p, c_char_p, c_char_p, c_size_t),
    "model_name": (c_char_p, c_void_p),
    "poller_add": (c_int, c_void_p, c_char_p, c_char_p),
    "poller_free": (None, c_void_p),
    "poller_new": (c_int, c_void_p, c_void_p, c_uint),
    "poller_next": (ctypes.POINTER(UpdateStruct), c_void_p),
    "port_close": (None, c_void_p),
    "port_error": (c_char_p, c_void_p),
    "port_fd": (c_int, c_void_p),
    "port_next_job": (c_void_p, c_void_p),
    "port_open_error": (c_int, c_int, c_char_p, c_char_p, c_size_t),
    "port_open_nowait": (c_int, c_void_p, c_char_p, c_char_p),
    "port_process": (c_int, c_void_p, c_int),
    "port_set_baud": (c_int, c_void_p, c_uint),
    "port_transport": (c_int, c_void_p),
    "property_name": (c_char_p, c_void_p),
    "rig_close": (None, c_void_p),
    "rig_error": (c_char_p, c_void_p),
    "rig_fd": (c_int, c_void_p),
    "rig_next_job": (c_void_p, c_void_p),
    "rig_next_warning": (c_char_p, c_void_p),
    "rig_open": (c_int, c_void_p, c_char_p, c_char_p, c_size_t),
    "rig_process": (c_int, c_void_p, c_int),
    "rig_select": (c_int, c_void_p, c_char_p, c_void_p, c_size_t),
    "rig_start": (c_int, c_void_p, c_void_p),
    "rig_start_set": (c_int, c_void_p, c_char_p, c_char_p, c_char_p, c_void_p, c_size_t),
    "value_number": (c_int, c_void_p, c_void_p),
    "value_property": (c_void_p, c_void_p),
    "value_status": (c_int, c_void_p),
    "value_text": (c_char_p, c_void_p),
    "value_warning": (c_char_p, c_void_p),
}

# The others keep the GIL: beside a busy thread, getting it back takes milliseconds each time.
_MAY_BLOCK = {"model_load", "port_close", "port_open_nowait", "port_process", "port_set_baud",
              "rig_close", "rig_open", "rig_process", "rig_start", "rig_start_set"}


def _load() -> ctypes.CDLL:
    # The build tree and pip put a library of their own into the package.
    own = os.path.join(os.path.dirname(__file__), _SONAME)
    path = own if os.path.exists(own) else _SONAME
    try:
        library, blocking = ctypes.PyDLL(path), ctypes.CDLL(path)
        for name, (result, *parameters) in _PROTOTYPES.items():
            function = getattr(blocking if name in _MAY_BLOCK else library, f"signage_{name}")
            function.restype, function.argtypes = result, parameters
            setattr(library, f"signage_{name}", function)
    except (OSError, AttributeError) as error:
        raise ImportError(f"cannot use libsignage: {error}; install the one that came with "
                          "this package, and run ldconfig") from None
    return library


lib = _load()


def decode(text: bytes) -> str:
    """A message may quote what was typed, and break off inside a character."""
    return text.decode(errors="replace")
