"""The systems of python-control, SymPy and scipy.signal, recognised by their members."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING, Any

from .._errors import InputError, doubt
from .._limits import flag
from ..arithmetic import _polynomials as polys
from ..arithmetic._element import parameter
from ..arithmetic._ring import Parameter
from ..linalg._interpolation import with_roots
from ._doubts import is_discrete
from ._facade import Facade
from ._fractions import Fraction
from ._numbers import library_of

if TYPE_CHECKING:
    from ._reader import Reader

_SYMPY_MATRICES = ("state_matrix", "input_matrix", "output_matrix", "feedforward_matrix")


def _is_sympy_system(system: Any) -> bool:
    return str(type(system).__module__).startswith("sympy.physics.control")


def state_matrices(system: Any) -> list[Any] | None:
    """Return A, B, C and D of a state-space model, where D may be None; for all else None."""
    if _is_sympy_system(system):
        if getattr(system, "is_StateSpace_object", False):
            system = system.doit()
        found = [getattr(system, name, None) for name in _SYMPY_MATRICES]
        return None if found[0] is None else found
    if all(hasattr(system, name) for name in "ABC"):
        return [getattr(system, name, None) for name in "ABCD"]
    return None


def is_system(system: Any) -> bool:
    """Say whether this is a state-space model or a transfer function."""
    if library_of(system) == "control" and type(system).__name__ == "FrequencyResponseData":
        raise InputError("frequency response data has no poles; pass the model that it came from")
    if _is_sympy_system(system) or state_matrices(system) is not None:
        return True
    return hasattr(system, "dt") and (hasattr(system, "den") or hasattr(system, "gain"))


def sample_time(system: Any) -> Any:
    """Return what a system says of its time: a period, True, 0, or None for nothing."""
    if not is_system(system):
        return None
    return getattr(system, "dt", getattr(system, "sampling_time", None))


def _of_sympy(system: Any, reader: Reader) -> Fraction:
    """SymPy's own ``doit`` of a feedback loop has the open loop's poles once more."""
    kind = type(system).__name__
    if kind == "Feedback":
        (n, d), (m, e) = (_of_sympy(part, reader) for part in (system.sys1, system.sys2))
        return n * e, d * e - n * m * int(system.sign)
    if kind in ("Series", "Parallel"):

        def joined(x: Fraction, y: Fraction) -> Fraction:
            return x[0] * y[0] if kind == "Series" else x[0] * y[1] + y[0] * x[1], x[1] * y[1]

        return reduce(joined, (_of_sympy(part, reader) for part in system.args))
    if not hasattr(system, "den"):
        raise InputError(f"SymPy's {kind} is not read; pass its doit()")
    (n, d), (m, e) = (reader.fraction(part) for part in (system.num, system.den))
    return n * e, d * m


def transfer_matrix(system: Any, reader: Reader) -> list[list[Fraction]]:
    """Return the entries of a transfer function or matrix, in the reader's variable."""
    if _is_sympy_system(system):
        reader.use_variable(system.var)
        rows = system.args[0] if type(system).__name__ == "TransferFunctionMatrix" else [[system]]
        return [[_of_sympy(entry, reader) for entry in row] for row in rows]
    x = Parameter(reader.variable)
    if not hasattr(system, "den"):
        top, bottom = (
            polys.in_variable(with_roots(reader.numbers(list(roots))), x)
            for roots in (system.zeros, system.poles)
        )
        return [[(top * reader.scalar(system.gain), bottom)]]

    def read(coefficients: Any) -> Any:
        return polys.evaluate([reader.scalar(c) for c in coefficients[::-1]], parameter(x.name))

    if hasattr(system, "ninputs"):
        pairs = (zip(*rows, strict=True) for rows in zip(system.num, system.den, strict=True))
        return [[(read(n), read(d)) for n, d in row] for row in pairs]
    outputs = system.num if getattr(system.num, "ndim", 1) == 2 else [system.num]
    return [[(read(n), read(system.den))] for n in outputs]


def doubt_no_time(system: Any, way_out: str) -> None:
    """Warn of a system of python-control that leaves its time base open."""
    if library_of(system) == "control" and is_system(system) and system.dt is None:
        doubt(
            "the system has no time base (dt=None), and was read in continuous time; "
            f"give {way_out} for this"
        )


def time_base(q: Any, discrete: bool | None, reader: Reader, variable: str) -> bool:
    """Say whether time is discrete: by the input's own time base, if it has one."""
    said = None if discrete is None else flag(discrete, "discrete")
    step = None if isinstance(q, Facade) else sample_time(q)
    if step and said is False:  # the first release answered this
        doubt("the system is sampled, and was read in discrete time in spite of discrete=False")
        return True
    own = reader.discrete if step is None else bool(step)
    if own is not None and said not in (None, own):
        raise InputError(
            f"discrete: the system itself is {'discrete' if own else 'continuous'}-time"
        )
    if own is None and said is None:
        doubt_no_time(q, "discrete=True for the unit disk, or discrete=False")
        if reader.names.sampled and variable not in ("z", "Z"):
            doubt(
                "q comes from a system in discrete time, and was read in continuous time; "
                "give discrete=True for the unit disk, or discrete=False for this"
            )
    return is_discrete(said, variable) if own is None else own
