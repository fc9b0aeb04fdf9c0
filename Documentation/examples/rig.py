# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Switches the group "lobby" on, and prints what changes. Usage: rig.py [RIGFILE]"""

import sys

import signage

with signage.Rig(*sys.argv[1:]) as rig:
    try:
        rig.set("lobby", "power", "on")
    except signage.GroupError as failure:
        for error in failure.errors.values():
            print(error, file=sys.stderr)
    for update in rig.watch():
        print(update, flush=True)
