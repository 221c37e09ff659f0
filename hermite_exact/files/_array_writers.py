""".npz and .mat files whose bytes depend on their arrays alone, and not on the time."""

import io
import threading
import zipfile
from collections.abc import Mapping
from typing import Any

from .._extras import optional

# SciPy's writer keeps a tag in a class attribute, so two threads would corrupt each other's files.
_SAVEMAT_LOCK = threading.Lock()


def npz_bytes(arrays: Mapping[str, Any]) -> bytes:
    """Return an .npz file."""
    numpy, buffer = optional("numpy", "numeric"), io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, array in arrays.items():
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as file:
                numpy.save(file, array, allow_pickle=False)
    return buffer.getvalue()


def mat_bytes(arrays: Mapping[str, Any]) -> bytes:
    """Return a version 5 MAT-file."""
    buffer = io.BytesIO()
    with _SAVEMAT_LOCK:
        optional("scipy.io", "numeric").savemat(buffer, dict(arrays))
    return b"MATLAB 5.0 MAT-file, written by hermite-exact".ljust(116) + buffer.getvalue()[116:]
