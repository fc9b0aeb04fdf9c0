# SPDX-License-Identifier: GPL-2.0-only OR MIT

import contextlib
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest
import signage
from displays import MODEL, PATIENCE, RigFile, Scripted


@pytest.fixture
def chain() -> Iterator[Scripted]:
    with contextlib.closing(Scripted()) as scripted:
        yield scripted


@pytest.fixture
def port(chain: Scripted) -> Iterator[signage.Port]:
    with signage.Port(chain.device, MODEL, timeout=PATIENCE) as opened:
        yield opened


@pytest.fixture
def rig_file(chain: Scripted, tmp_path: Path) -> RigFile:
    """The group "wall" on the scripted chain, and any further lines."""
    def write(*lines: str) -> Path:
        (tmp_path / "rig.ini").write_text("\n".join([
            "[defaults]", f"device = {chain.device}", f"model = {MODEL}", f"timeout = {PATIENCE}s",
            "[left]", "groups = wall", "[right]", "id = 2", "groups = wall", *lines]))
        return tmp_path / "rig.ini"
    return write


@pytest.fixture
def rig(rig_file: RigFile) -> Iterator[signage.Rig]:
    with signage.Rig(rig_file()) as opened:
        yield opened


@pytest.fixture
def serve() -> Iterator[Callable[..., str]]:
    """Starts a program that prints a device and runs on, and returns that device."""
    def start(*command: str) -> str:
        server = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        stack.callback(server.terminate)
        assert server.stdout
        return server.stdout.readline().strip()

    with contextlib.ExitStack() as stack:
        yield start


@pytest.fixture
def simulate(serve: Callable[..., str]) -> Callable[..., str]:
    return lambda model, *options: serve("signage-sim", "--tcp", "0", "-m", model, *options)
