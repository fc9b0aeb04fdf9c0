# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: python-folder.py PREFIX. Prints where this Python looks for packages under it."""

import os
import site
import sys
import sysconfig

prefix = os.path.normpath(sys.argv[1])
searched = [each for each in site.getsitepackages() if each.startswith(f"{prefix}/lib")]
print(searched[0] if searched else sysconfig.get_path("purelib", "posix_prefix", {"base": prefix}))
