"""Attributes that are computed on first use, and are safe to share between threads.

Every lazy value in the package follows one rule: it is computed from immutable data into a local,
and then published whole by one assignment. Two threads may both compute it, and an interrupted
computation leaves nothing behind.
"""

from collections.abc import Callable
from typing import Generic, TypeVar

Owner = TypeVar("Owner")
Value = TypeVar("Value")


class lazy(Generic[Owner, Value]):
    """``functools.cached_property`` without Python 3.11's lock.

    That lock is shared by all instances, and deadlocks against the lock on FLINT's precision.
    """

    def __init__(self, compute: Callable[[Owner], Value]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, owner: Owner, kind: object = None) -> Value:
        if owner is None:
            return self  # type: ignore[return-value]
        value: Value = vars(owner).setdefault(self._compute.__name__, self._compute(owner))
        return value
