"""Optional dependencies, which are imported on first use."""

import importlib
from typing import Any

from ._errors import MissingExtraError


def optional(module: str, extra: str) -> Any:
    """Import a module of an extra, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs {module.partition('.')[0]}, from the extra '{extra}'; "
            f'in a copy of the hermite-exact source, run: pip install ".[{extra}]"'
        ) from error
