"""Ctrl-C that does not wait for a long call into a library, during which Python runs no signal handler."""

from __future__ import annotations

import os
import signal
import socket
import sys
import threading
import time

INTERRUPTED = 130
_GRACE = 0.5  # seconds in which the command may still end in good order
_SHOW_CURSOR = b"\x1b[?25h"  # a progress bar hides it


def end_soon_after_ctrl_c() -> None:
    """Make Ctrl-C end the process within half a second. That suits one that runs a single command."""
    if threading.current_thread() is not threading.main_thread():
        return
    heard, told = socket.socketpair()
    told.setblocking(False)
    signal.set_wakeup_fd(told.fileno())  # written to at once, whatever the main thread is doing

    def watch() -> None:
        with heard, told:
            while heard.recv(1) != bytes([signal.SIGINT]):
                pass
            time.sleep(_GRACE)
            if sys.stderr.isatty():
                os.write(2, _SHOW_CURSOR)
            os._exit(INTERRUPTED)

    threading.Thread(target=watch, daemon=True).start()
