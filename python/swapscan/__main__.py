"""The `swapscan` command. It is the Rust command, run in this process."""

import os
import signal
import sys

from . import _native


def main() -> int:
    """The entry point of the script that pip installs."""
    return _run([os.path.abspath(sys.argv[0])])


def _run(program: list[str]) -> int:
    """Run the command. The scripts that `submit` writes start it again as `program`."""
    # Python has this handler only if the signal was not ignored, as it is in a background job.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # As a Rust program does. Otherwise an output file could take the place of a closed stream.
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if stream is None:
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)
    return _native.run_command(["swapscan", *sys.argv[1:]], program)


if __name__ == "__main__":
    sys.exit(_run([sys.executable, "-m", "swapscan"]))
