# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: pack-python.py PREFIX

Copies Python with only what pyserial and sockets need, compiled. The whole library would slow
the boot of every guest.
"""

import os
import py_compile
import shutil
import sys

NEEDED = ["serial", "socket", "encodings.ascii", "encodings.idna", "encodings.utf_8", "site"]

prefix = sys.argv[1]
library = f"{prefix}/lib/python{sys.version_info.major}.{sys.version_info.minor}"
os.makedirs(f"{prefix}/bin")
os.makedirs(f"{library}/lib-dynload")
shutil.copy(sys.executable, f"{prefix}/bin/python3")

for name in NEEDED:
    __import__(name)
for name, module in sys.modules.items():
    source = getattr(module, "__file__", None) or ""
    path = name.replace(".", "/") + ("/__init__" if hasattr(module, "__path__") else "")
    if source.endswith(".so"):
        shutil.copy(source, f"{library}/lib-dynload")
    elif source.endswith(".py") and name not in ("__main__", "os.path", "sitecustomize"):
        py_compile.compile(source, f"{library}/{path}.pyc", doraise=True)
