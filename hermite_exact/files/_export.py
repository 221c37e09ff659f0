"""H(k) for numerical tools: .npz, .mat, and a MATLAB function file."""

import os
import re

from .._disk import as_path, write_atomically
from .._errors import InputError, reading
from .._extras import optional
from ..arithmetic._element import parameter
from ..typing import MatrixLike
from ..values._matrix import Matrix, rows_of
from ..values._matrix_function import as_ours, double_terms, lambdify
from ._array_writers import mat_bytes, npz_bytes

_KEYWORDS = frozenset(
    [
        "break",
        "case",
        "catch",
        "classdef",
        "continue",
        "do",
        "else",
        "elseif",
        "end",
        "for",
        "function",
        "global",
        "if",
        "otherwise",
        "parfor",
        "persistent",
        "return",
        "spmd",
        "switch",
        "try",
        "until",
        "while",
    ]
)


def _literal(value: complex) -> str:
    return f"{value.real!r}+{value.imag!r}i".replace("+-", "-") if value.imag else repr(value.real)


def _comment(text: str) -> str:
    return "% " + ascii(text)[1:-1]


def matlab_function(H: Matrix, K: MatrixLike, name: str = "hermite_pmi", title: str = "") -> str:
    """Return a MATLAB and Octave function file that builds H from K.

    It uses only +, *, ^ and indexing, so K may be a YALMIP sdpvar too. A parameter that is not
    itself an entry of K is taken from a second argument, the vector p.

    Parameters
    ----------
    H, K
        As `hermitesof` returns them. K may be any matrix or list of the parameters.
    name : str
        The function's name, which must be the file's.
    title : str
        A comment for its head.

    Examples
    --------
    >>> print(hx.matlab_function(hx.hermite("s + k^2"), ["k"]))
    function H = hermite_pmi(K)
    ...
    H = K(1,1)^2*[1.0];
    end
    """
    name, title = str(name), "" if title is None else str(title)
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,62}", name) or name in _KEYWORDS:
        raise InputError(
            f"a MATLAB function needs a name of letters, digits and _; got {name[:70]!r}"
        )
    terms = double_terms(H)
    with reading("K"):
        rows = rows_of(Matrix(K))
    places = {x.key(): f"K({i},{j})" for i, row in enumerate(rows, 1) for j, x in enumerate(row, 1)}
    others = [p for p in H.params if parameter(p).key() not in places]
    sources = [places.get(parameter(p).key()) or f"p({others.index(p) + 1})" for p in H.params]
    lines = [f"function H = {name}(K{', p' if others else ''})"]
    lines.append(_comment(f"H(K), written by hermite-exact{': ' if title else ''}{title}"))
    lines += [_comment(f"{source} is {p}") for p, source in zip(H.params, sources, strict=True)]
    for count, (alpha, values) in enumerate(terms.items()):
        powers = [x if e == 1 else f"{x}^{e}" for x, e in zip(sources, alpha, strict=True) if e]
        matrix = ";\n  ".join(", ".join(map(_literal, row)) for row in values)
        lines.append(f"H = {'H + ' if count else ''}{'*'.join([*powers, f'[{matrix}]'])};")
    return "\n".join([*lines, "end", ""])


def exported(H: Matrix, kind: str) -> bytes:
    """Return the terms of H as the content of an .npz or a .mat file."""
    numpy, f = optional("numpy", "numeric"), lambdify(H)
    if kind == "npz":
        params = numpy.array(f.params, dtype=str)
        return npz_bytes(
            {"params": params, "exponents": f.exponents, "coefficients": f.coefficients}
        )
    cells = numpy.array(f.params, dtype=object)
    pages = numpy.moveaxis(f.coefficients, 0, 2)
    return mat_bytes(
        {"params": cells, "exponents": f.exponents.astype(float), "coefficients": pages}
    )


def export(H: Matrix, path: str | os.PathLike[str], K: MatrixLike | None = None) -> None:
    """Write H(k) to a file, in the format that the file's suffix names.

    ``.npz`` and ``.mat`` hold ``params``, ``exponents`` and ``coefficients`` as in
    `MatrixFunction`; in a .mat the term's index comes last. ``.m`` is `matlab_function`, and needs
    K. ``.json`` is exact.
    """
    file = as_path(path)
    kind = file.suffix.lower().removeprefix(".")
    if kind in ("npz", "mat"):
        write_atomically(file, exported(H, kind))
    elif kind == "json":
        write_atomically(file, as_ours(H).to_json())
    elif kind != "m":
        raise InputError(f"path: needs the suffix .npz, .mat, .m or .json; got {file.name!r}")
    elif K is None:
        raise InputError("K: a function file needs the K that hermitesof returned")
    else:
        write_atomically(file, matlab_function(H, K, file.stem))
