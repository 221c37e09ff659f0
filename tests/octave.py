"""Running real Octave, where it is installed."""

import shutil
import subprocess

import pytest

from tests.process import HUNG

needs_octave = pytest.mark.skipif(shutil.which("octave") is None, reason="Octave is not installed")


def octave(script, folder):
    command = ["octave", "--no-gui", "--norc", "--no-history", "--quiet", "--eval", script]
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, timeout=HUNG, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout
