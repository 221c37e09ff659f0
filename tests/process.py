"""Running ``generate`` as a process of its own, for tests that send it a signal."""

import subprocess
import sys
import time
from contextlib import contextmanager

HUNG = 1800  # seconds; this only ends a test that hangs, and is far past what any load costs
_DYING = """
import os, signal, sys
from hermite_exact.cli._main import main
from hermite_exact.reference import _generate

def write(path, *arguments, write=_generate.write_atomically, **options):
    write(path, *arguments, **options)
    if path.name == sys.argv[1]:
        os.kill(os.getpid(), signal.SIGKILL)

_generate.write_atomically = write
main(sys.argv[2:])
"""


def _arguments(folder, options):
    return ["generate", "--out", folder, "--jobs", "2", *(f"--{k}={x}" for k, x in options.items())]


def killed(folder, options, after):
    """Run with two workers until the file ``after`` is written, then die; return the status."""
    return subprocess.call([sys.executable, "-c", _DYING, after, *_arguments(folder, options)])


@contextmanager
def generating(folder, options, until):
    """Start two workers, and yield the process once the file ``until`` has been written."""
    command = [sys.executable, "-m", "hermite_exact", *_arguments(folder, options)]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        while process.poll() is None and not (folder / until).exists():
            time.sleep(0.002)
        yield process
