# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""terminal.py COLUMNS REGEX COMMAND...

Runs the command on a terminal and copies what it shows. Types Ctrl-C once that matches
REGEX, unless REGEX is empty. Exits as a shell would report the command's end.
"""

import contextlib
import fcntl
import os
import pty
import re
import signal
import struct
import sys
import termios


def main() -> int:
    columns, pattern, *command = sys.argv[1:]
    pid, master = pty.fork()
    if not pid:
        fcntl.ioctl(1, termios.TIOCSWINSZ, struct.pack("4H", 24, int(columns), 0, 0))
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.alarm(60)
        os.execvp(command[0], command)

    shown = b""
    with contextlib.suppress(OSError):
        while data := os.read(master, 4096):
            shown += data
            if pattern and re.search(pattern.encode(), shown):
                os.write(master, b"\x03")
                pattern = ""
    sys.stdout.buffer.write(shown.replace(b"\r\n", b"\n").replace(b"\r\033[K", b"\n"))
    code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    return 128 - code if code < 0 else code


if __name__ == "__main__":
    sys.exit(main())
