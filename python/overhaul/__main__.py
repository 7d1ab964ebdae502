"""The `overhaul` command, which is also `python -m overhaul`."""

import signal
import sys

from . import _native


def main() -> None:
    """Run the command line, and end the process."""
    # Python's handler would only set a flag, which nothing reads while the command runs.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _native.command(["overhaul", *sys.argv[1:]])


if __name__ == "__main__":
    main()
