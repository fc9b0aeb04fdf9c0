# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""For pip. The package gets a library of its own, which make builds from this checkout.

There is no pyproject.toml, since with one pip would need the network for setuptools.
"""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

TOP = Path(__file__).resolve().parents[2]


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        build = TOP / os.environ.get("B", scratch)
        subprocess.run(["make", "-s", f"-j{os.cpu_count() or 1}", "-C", TOP, f"B={build}",
                        "python"], check=True)
        for library in build.glob("python/signage/libsignage.so.*"):
            self.copy_file(str(library), os.path.join(self.build_lib, "signage"))


class MachineSpecific(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


# The checkout stays clean, and may be read-only.
with tempfile.TemporaryDirectory() as scratch:
    setup(
        name="signage",
        version=re.findall(r"^VERSION := (.*)", (TOP / "Makefile").read_text(), re.M)[0],
        description="Control of commercial displays over RS-232 and TCP",
        license="GPL-2.0-only OR MIT",
        python_requires=">=3.10",
        packages=["signage"],
        package_data={"signage": ["py.typed"]},
        zip_safe=False,
        distclass=MachineSpecific,
        cmdclass={"build_py": BuildWithLibrary},
        options={"build": {"build_base": scratch}, "egg_info": {"egg_base": scratch}},
    )
