# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Control of commercial displays over RS-232 and TCP.

    with signage.Port("/dev/signage0", "iiyama-lh54") as port:
        port.set(1, "power", "on")
        print(port.get(1, "volume"))

signage.aio has the same for asyncio.
"""

from ._blocking import Port, Rig
from ._errors import (BadReplyError, DeviceError, Error, GroupError, NoReplyError, RefusedError,
                      SignageWarning, UsageError)
from ._results import Outcome, Update

__all__ = [
    "BadReplyError", "DeviceError", "Error", "GroupError", "NoReplyError", "Outcome", "Port",
    "RefusedError", "Rig", "SignageWarning", "Update", "UsageError",
]

# Tracebacks and pickles should name no private module.
for _name in __all__:
    globals()[_name].__module__ = __name__
