# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What commands and watches give."""

import dataclasses
import enum
from typing import Literal

from ._errors import Error

Kind = Literal["status", "change", "notification", "loss"]


class Outcome(enum.Enum):
    """What is known of a change that did not fail."""

    CONFIRMED = "confirmed"
    SENT = "sent"


@dataclasses.dataclass(frozen=True, kw_only=True)
class Update:
    """News of a display. As a str, it is one line for people."""

    kind: Kind
    display: str | None
    property: str | None
    value: int | str | None
    error: Error | None
    text: str

    def __str__(self) -> str:
        return self.text
