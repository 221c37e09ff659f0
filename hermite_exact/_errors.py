"""The errors that the package raises, and its one warning."""

import sys
import warnings


class HermiteError(Exception):
    """Base class of every error that hermite-exact raises."""


class InputError(HermiteError, ValueError):
    """The input is malformed, ambiguous, or does not fit the question."""


class LimitError(InputError):
    """The input is past a stated limit on degree, number size, nesting or expanded size."""


class UndecidedError(HermiteError):
    """A sign or a zero that the precision limit cannot settle."""


class CheckError(HermiteError):
    """Two independent routes to one result disagree. This is a bug in hermite-exact."""


class MissingExtraError(HermiteError, ImportError):
    """A function needs an optional dependency that is not installed."""


class WorkerError(HermiteError):
    """The pool or the cluster that ran the work has failed."""


class AmbiguityWarning(UserWarning):
    """There is an answer, but the input has another likely meaning.

    The message says what was read, and how to say either meaning. Saying it ends the warning.
    """


# Tracebacks show these paths, and libraries such as Dask pickle errors by them.
for _public in (
    HermiteError,
    InputError,
    LimitError,
    UndecidedError,
    CheckError,
    MissingExtraError,
    AmbiguityWarning,
):
    _public.__module__ = "hermite_exact"


def doubt(message: str) -> None:
    """Give an AmbiguityWarning, at the line where the user called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AmbiguityWarning, stacklevel=level)


class reading:
    """Put an argument's name before the message of any InputError."""

    def __init__(self, what: str) -> None:
        self._what = what

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError):
            raise type(error)(f"{self._what}: {error}") from None
