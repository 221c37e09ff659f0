"""Numbers of every library, read exactly. A float means its shortest decimal."""

import math
import numbers
import re
import sys
from bisect import bisect_left
from decimal import Decimal
from typing import Any

from flint import acb, arb, fmpq, fmpz

from .._errors import InputError
from .._limits import MAX_BITS, MAX_DIGITS, require
from ..arithmetic._balls import midpoint
from ..arithmetic._element import Element, rational
from ..arithmetic._root_sets import J
from ..arithmetic._rounding import Binary, Decimals, as_double

_DECIMAL = re.compile(r"([+-]?)([0-9]*)\.?([0-9]*)(?:[eE]([+-]?)([0-9]+))?")


def library_of(value: object) -> str:
    """Return the top-level package of a value's type, without importing anything."""
    return str(type(value).__module__).partition(".")[0]


def from_decimal(text: str) -> fmpq:
    """Return the exact value of a decimal such as -1.5e-3."""
    if len(text) < 20 and text.isascii() and text.isdigit():
        return fmpq(int(text))
    match = _DECIMAL.fullmatch(text)
    if match is None or not (match[2] or match[3]):
        raise InputError(f"needs a finite number; got {text[:40]}")
    sign, whole, fraction, exponent_sign, exponent = match.groups("")
    digits = (whole + fraction).lstrip("0")
    if not digits:
        return fmpq(0)
    shift = int(exponent_sign + (exponent.lstrip("0")[:20] or "0")) - len(fraction)
    require(
        max(len(digits) + max(shift, 0), -shift), MAX_DIGITS, "the number of digits of a number"
    )
    return fmpz(sign.strip("+") + digits) * fmpq(10) ** shift


def _from_binary(mantissa: int, exponent: int, precision: int, shortest: bool) -> fmpq:
    require(abs(exponent) + mantissa.bit_length(), MAX_BITS, "the size of a number in bits")
    value = mantissa * fmpq(2) ** exponent
    if not shortest:
        return value
    if precision == 53 and sys.float_info.min <= abs(as_double(value)) < math.inf:
        return from_decimal(repr(as_double(value)))
    grid = Binary(precision)
    digits = bisect_left(
        range(precision // 3 + 3),
        True,
        lo=1,
        key=lambda d: grid.nearest(Decimals(d).nearest(value)) == value,
    )
    return Decimals(digits).nearest(value)


def _from_mpf(parts: tuple[int, int, int, int], precision: int, shortest: bool) -> fmpq:
    sign, mantissa, exponent, bits = parts
    if not mantissa and exponent:
        raise InputError("needs a finite number; got NaN or an infinity")
    signed = -int(mantissa) if sign else int(mantissa)
    return _from_binary(signed, int(exponent), max(precision, bits), shortest)


def _real(value: Any, shortest: bool) -> fmpq | None:
    library = library_of(value)
    if isinstance(value, bool) or type(value).__name__ == "timedelta64":  # which has a unit
        return None
    if isinstance(value, fmpz | fmpq):
        return fmpq(value)
    if isinstance(value, numbers.Integral):
        return fmpq(int(value))
    if isinstance(value, numbers.Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal):
        return from_decimal(str(value))
    if isinstance(value, float) or (library == "numpy" and isinstance(value, numbers.Real)):
        text = float.__repr__(value) if isinstance(value, float) else _numpy_text(value)
        decimal = from_decimal(text)
        return decimal if shortest else fmpq(*map(int, value.as_integer_ratio()))  # type: ignore[union-attr]
    if library == "gmpy2" and hasattr(value, "as_mantissa_exp"):
        if not value.is_finite():
            raise InputError(f"needs a finite number; got {value}")
        mantissa, exponent = value.as_mantissa_exp()
        return _from_binary(int(mantissa), int(exponent), value.precision, shortest)
    if library == "sympy" and getattr(value, "is_Float", False):
        return _from_mpf(value._mpf_, value._prec, shortest)
    if library == "mpmath" and hasattr(value, "_mpf_"):
        return _from_mpf(value._mpf_, value.context.prec, shortest)
    if isinstance(value, arb):
        if not (value.is_finite() and value.is_exact()):
            raise InputError(f"needs an exact number; got the enclosure {value}")
        require(abs(int(value.man_exp()[1])), MAX_BITS, "the size of a number in bits")
        return midpoint(value)
    return None


def _numpy_text(value: Any) -> str:
    return str(sys.modules["numpy"].format_float_scientific(value, unique=True))


def from_number(value: Any, shortest: bool = True) -> Element | None:
    """Read a number, or return None if the value is not one.

    With ``shortest=False`` a float stands for its binary value.
    """
    number = _real(value, shortest)
    if number is not None:
        require(number.height_bits(), MAX_BITS, "the size of a number in bits")
        return rational(number)
    if isinstance(value, acb) or (
        isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
    ):
        real, imag = from_number(value.real, shortest), from_number(value.imag, shortest)
        if real is not None and imag is not None:
            return (real + imag * J).trimmed()
    return None


def is_float(value: object) -> bool:
    """Say whether a value is a binary floating-point number, real or complex, of some library."""
    if library_of(value) == "sympy":
        return bool(getattr(value, "is_Float", False))
    return isinstance(value, numbers.Complex) and not isinstance(value, numbers.Rational)
