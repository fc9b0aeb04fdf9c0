# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Takes the measurements of ports.py, in a guest and on the host."""

import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from guest_files import guest_files

Figures = dict[str, float]

BUILD = os.environ["B"]
SIGNAGECTL = f"{BUILD}/bin/signagectl"
PYTHON_LOOP = "tests/bench/get-loop.py"
RELEASED = f"{BUILD}/release/source/build/bin/signagectl"
MODEL = "iiyama-lh54"
CHAIN = 25


@contextlib.contextmanager
def simulators(count: int, paced: bool = False, model: str = MODEL,
               chain: int = CHAIN, clients: str = "each") -> Iterator[list[str]]:
    """Yields the devices of chains of displays: ptys at 9600 baud, or else loopback TCP."""
    command = [f"{BUILD}/bin/signage-sim", "-m", model, "-i", f"1-{chain}", "--clients", clients]
    with contextlib.ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        devices = []
        for n in range(count):
            end = ["--pace", "--pty", f"{folder}/{n}"] if paced else ["--tcp", "0"]
            sim = stack.enter_context(
                subprocess.Popen(command + end, stdout=subprocess.PIPE, text=True))
            stack.callback(sim.terminate)
            assert sim.stdout
            devices.append(sim.stdout.readline().strip())
        yield devices


def figures_of(command: list[str]) -> Figures:
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{command[0]} failed")
    return {name: float(value) for name, value in map(str.split, done.stdout.splitlines())}


def in_guest(ports: int, files: list[str], *command: str) -> Figures:
    """One virtual CPU leaves a core of a small host to QEMU's own I/O and to the displays."""
    with simulators(ports, paced=True) as ptys:
        return figures_of(["tests/guest/run", "--kernel=6.12", "--cpus=1", "--timeout=900",
                           *(f"--uart={pty}" for pty in ptys),
                           *(f"--add={file}" for file in files), *command])


def guest(which: str = "all") -> Figures:
    files = [f"{BUILD}/tests/bench/bench-guest", SIGNAGECTL, "tests/bench/guest/pyserial-loop.py",
             f"{BUILD}/bin/signage-share", *(guest_files("serial") if which == "all" else [])]
    return in_guest(8, files, "tests/bench/guest/run.sh", which)


def python_on_host() -> Figures:
    with simulators(1, paced=True) as (pty,):
        return figures_of([sys.executable, "-B", PYTHON_LOOP, pty])


def python_in_guest() -> Figures:
    files = [f"{BUILD}/tests/bench/get-loop", f"{BUILD}/bin/signage-attach", f"{BUILD}/python",
             PYTHON_LOOP, *guest_files()]
    return in_guest(1, files, "-c", f"PYTHONPATH=$B/python python3 {PYTHON_LOOP} "
                    f"$(signage-attach --daemon -m {MODEL} $SIGNAGE_UARTS)")


def parser() -> Figures:
    return figures_of([f"{BUILD}/tests/bench/bench-parser"])


def median_ms(commands: dict[str, list[str]], runs: int) -> Figures:
    """Times whole processes, which take turns."""
    times: dict[str, list[float]] = {name: [] for name in commands}
    quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    for _ in range(runs):
        for name, command in commands.items():
            start = time.perf_counter()
            pid = os.posix_spawn(command[0], command, os.environ, file_actions=quiet)
            if os.waitpid(pid, 0)[1]:
                sys.exit(f"{' '.join(command)} failed")
            times[name].append((time.perf_counter() - start) * 1000)
    return {name: statistics.median(each) for name, each in times.items()}


def start_up() -> Figures:
    with simulators(1) as (device,):
        port = device.rpartition(":")[2]
        return median_ms({
            "start.signagectl_ms": [SIGNAGECTL, "-d", device, "-m", MODEL, "get", "power"],
            "start.release_ms": [RELEASED, "-d", device, "-m", MODEL, "get", "power"],
            "start.python_ms": [sys.executable, "tests/bench/get-power.py", port],
        }, 200)


def lone_on_tty() -> Figures:
    with simulators(1, paced=True) as (device,):
        command = ["-d", device, "-m", MODEL, "get", "power"]
        return median_ms({"lone.signagectl_ms": [SIGNAGECTL, *command],
                          "lone.release_ms": [RELEASED, *command]}, 100)


def mistakes(device: str, display: int, count: int) -> int:
    """Sets and reads one display by turns, each time from a new process."""
    command = [SIGNAGECTL, "-d", device, "-m", MODEL, "-i", str(display)]
    wrong = 0
    for n in range(count):
        volume = str((n // 2 + 10 * display) % 101)
        words, wanted = (["get", "volume"], volume) if n % 2 else (["set", "volume", volume], "")
        done = subprocess.run(command + words, stdout=subprocess.PIPE, text=True)
        wrong += done.returncode != 0 or done.stdout.strip() != wanted
    return wrong


def turns() -> Figures:
    with simulators(1, clients="wait") as (device,), ThreadPoolExecutor(8) as pool:
        return {"turns.wrong": sum(pool.map(lambda n: mistakes(device, n, 125), range(1, 9)))}


def usage(command: list[str], code: int = 0) -> tuple[float, float]:
    """The seconds of CPU and the peak KiB of a command that is to exit with this code."""
    done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", *command], text=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    if done.returncode != code:
        sys.exit(f"{' '.join(command)} failed")
    user, system, kib = map(float, done.stderr.split()[-3:])
    return user + system, kib


def long_chain() -> Figures:
    """Only POPAI has IDs enough."""
    with simulators(1, model="popai", chain=20000) as (device,):
        command = [SIGNAGECTL, "-d", device, "-m", "popai", "get", "power", "-i"]
        return {f"chain.{size}_s": min(usage([*command, f"1-{size}"])[0] for _ in range(3))
                for size in (10000, 20000)}


def missing_ports() -> Figures:
    with tempfile.TemporaryDirectory() as folder:
        with open(f"{folder}/rig.ini", "w") as rig:
            for n in range(10000):
                rig.write(f"[d{n}]\nmodel = {MODEL}\ndevice = {folder}/{n}\n")
        command = [SIGNAGECTL, "-r", rig.name, "--json", "status", "--all"]
        return {"missing.kib": usage(command, 5)[1]}


def scale() -> Figures:
    commands = {}
    with simulators(1000 // CHAIN) as devices, tempfile.TemporaryDirectory() as folder:
        for size in (100, 1000):
            with open(f"{folder}/{size}.ini", "w") as rig:
                for n in range(size):
                    rig.write(f"[d{n}]\nmodel = {MODEL}\nid = {n % CHAIN + 1}\n"
                              f"device = {devices[n // CHAIN]}\n")
            commands[f"rig.{size}_ms"] = [SIGNAGECTL, "-r", rig.name, "-t", "all", "get", "power"]
        peaks = {name.replace("_ms", "_kib"): usage(each)[1] for name, each in commands.items()}
        return median_ms(commands, 30) | peaks
