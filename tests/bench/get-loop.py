# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: get-loop.py DEVICE. Prints the median time of a get-power from C, Python and asyncio."""

import asyncio
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator

import signage.aio

DEVICE = sys.argv[1]
MODEL = "iiyama-lh54"
# The contenders take turns, so that a change in the host's load hits them alike.
ROUNDS = 5
PER_ROUND = 40


def from_c() -> Iterable[float]:
    program = f"{os.environ['B']}/tests/bench/get-loop"
    return map(float, subprocess.check_output([program, DEVICE, MODEL, str(PER_ROUND)]).split())


def from_python() -> Iterator[float]:
    with signage.Port(DEVICE, MODEL) as port:
        for _ in range(PER_ROUND):
            start = time.monotonic()
            assert port.get(1, "power") == "on"
            yield time.monotonic() - start


async def from_asyncio() -> list[float]:
    times = []
    async with signage.aio.Port(DEVICE, MODEL) as port:
        for _ in range(PER_ROUND):
            start = time.monotonic()
            assert await port.get(1, "power") == "on"
            times.append(time.monotonic() - start)
    return times


contenders: dict[str, Callable[[], Iterable[float]]] = {
    "c": from_c, "python": from_python, "aio": lambda: asyncio.run(from_asyncio()),
}
taken: dict[str, list[float]] = {name: [] for name in contenders}
for _ in range(ROUNDS):
    for name, contender in contenders.items():
        taken[name] += contender()
for name, each in taken.items():
    print(f"{name}_ms", sorted(each)[len(each) // 2] * 1000)
