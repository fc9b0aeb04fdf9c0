# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: guest_files.py [MODULE]... Prints what a guest needs of this Python, for --add."""

import importlib.util
import os
import sys


def guest_files(*modules: str) -> list[str]:
    paths = [sys.executable, os.path.dirname(os.__file__)]
    for module in modules:
        if spec := importlib.util.find_spec(module):
            paths += spec.submodule_search_locations or [str(spec.origin)]
    return [f"{path}:{path}" for path in paths]


if __name__ == "__main__":
    print(*guest_files(*sys.argv[1:]))
