"""Matrices written as for MATLAB. The assignments are parsed; nothing is executed."""

import re
from collections.abc import Iterator

from .._errors import InputError, reading
from .._limits import MAX_DEGREE, require
from .._text import quoted
from ..arithmetic import _guarded as guarded
from ..arithmetic._element import ONE, ZERO, Element, parameter
from ..arithmetic._transcendental import PI
from ..reading._lists import as_rows, text_cells
from ..reading._parser import parse
from ..reading._tokens import Token, tokenize
from ..values._exact import as_exact

_Table = list[list[Element]]

_NAME = r"[A-Za-z]\w*"
_ASSIGNMENT = re.compile(rf"({_NAME}(?:\.{_NAME})*)\s*=(?!=)\s*(.*)", re.DOTALL)
_STRING = r"""(?<![\w\])}.'])'(?:[^'\n]|'')*'|"[^"\n]*\""""
_PIECE = re.compile(
    rf"{_STRING}|[%#][^\n]*|\.\.\.[^\n]*\n?|[\[\](){{}};,\n]|[^\[\](){{}};,\n%#'\".]+|."
)
_MATRIX = re.compile(
    r"(?:(?P<before>[^\[\]]*?)\.?\*|(?P<sign>[-+]))?\s*"
    r"(?:\[(?P<body>[^\[\]]*)\]|(?P<maker>eye|zeros|ones)\((?P<size>[^()]*)\))"
    r"(?P<turns>(?:\.?')*)\s*(?:\.?(?P<after>[*/][^\[\]]*))?"
)
_HARMLESS = re.compile(
    r"(clc|clear|clearvars|close|format|pkg|end|endfunction)\b"
    rf"|(?!(eval|evalin|assignin|load|run|source|set)\b){_NAME}\s*\([^=]*\)$|[A-D]$|1$"
)
_FIELDS = ("A", "B", "C", "D", "Ts")
_NUMERIC_ROW = re.compile(r"[-+.\d−]")


def _without_block_comments(text: str) -> str:
    """Blank the lines from %{ to %}, which nest."""
    depth, lines = 0, []
    for line in text.split("\n"):
        depth += line.strip() in ("%{", "#{")
        lines.append("" if depth else line)
        depth -= depth > 0 and line.strip() in ("%}", "#}")
    return "\n".join(lines)


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Yield each statement with its line number, without comments and continuations."""
    text = _without_block_comments(text)
    parts: list[str] = []
    depth, line, start = 0, 1, 1
    for piece in (match[0] for match in _PIECE.finditer(text + "\n")):
        line += piece.count("\n")
        if piece in (";", ",", "\n") and depth == 0:
            statement = "".join(parts).strip().removeprefix(">>").strip()
            if statement:
                yield start, statement
            parts, start = [], line
        elif piece[0] not in "%#":
            depth += (piece in ("[", "(", "{")) - (piece in ("]", ")", "}"))
            if depth < 0:
                raise InputError(f"line {line}: the bracket {piece} matches none")
            parts.append(" " if piece.startswith("...") else piece)
    if depth:
        raise InputError(f"line {start}: a bracket is never closed; the file may be truncated")


def _with_displays(statements: Iterator[tuple[int, str]]) -> list[tuple[int, str]]:
    """Join ``A =`` with the rows of numbers below it, as MATLAB displays a matrix."""
    found: list[tuple[int, str, list[str]]] = []
    for line, statement in statements:
        if found and found[-1][1].endswith("=") and _NUMERIC_ROW.match(statement):
            if found[-1][2] and line == found[-1][0]:
                raise InputError(
                    f"line {line}: rows with commas or semicolons need [ ] around them"
                )
            found[-1] = (line, found[-1][1], [*found[-1][2], statement])
        else:
            found.append((line, statement, []))
    joined = []
    for line, head, rows in found:
        scale = rows.pop(0) if rows and rows[0].endswith("*") else ""  # as in 1.0e+03 *
        joined.append((line, f"{head} {scale}[{';'.join(rows)}]" if rows else head))
    return joined


class _Workspace:
    """The variables assigned so far. One that could not be read holds its error."""

    def __init__(self) -> None:
        self.values: dict[str, _Table | str | InputError] = {}
        self.model: str | None = None  # the name of the one ss(...) so far

    def _lookup(self, name: str) -> Element:
        if name == "pi" and name not in self.values:
            return PI
        value = self.values.get(name)
        if isinstance(value, InputError):
            raise value
        if value is None:
            hint = (
                "needs a finite number" if name.lower() in ("nan", "inf", "na") else "not defined"
            )
            raise InputError(f"{name[:40]}: {hint}")
        if isinstance(value, str) or [len(row) for row in value] != [1]:
            raise InputError(f"{name} is not a number, and arithmetic on matrices is not read")
        return value[0][0]

    def _scalar(self, tokens: list[Token]) -> Element:
        if re.search(
            r"\^[-+]?(\w|\.|\([^()]*\))+\^",
            "".join("0" if t.kind == "number" else t.text for t in tokens),
        ):
            raise InputError("ambiguous text: put brackets in a chain of powers")
        return parse(tokens, self._lookup)

    def _factor(self, text: str) -> Element:
        """Read what multiplies a matrix, which must be a product and not a sum."""
        outside = text
        while (shorter := re.sub(r"\([^()]*\)", "0", outside)) != outside:
            outside = shorter
        if re.search(r"[\w.]\s*[-+]", re.sub(r"(?<=[\d.])[eE][-+]", "", outside)):
            raise InputError("a sum with a matrix is not read; write out its entries")
        return self._scalar(tokenize(text))

    def _made(self, maker: str, size: str) -> _Table:
        numbers = [self._scalar(tokenize(text)).as_rational() for text in size.split(",")]
        counts = [int(x.p) for x in numbers if x is not None and x.q == 1]
        if len(counts) != len(numbers) or len(counts) > 2:
            raise InputError(f"{maker} needs one or two whole numbers")
        require(max(counts), MAX_DEGREE, "the size of the matrix")
        return [
            [
                ONE if maker == "ones" or (maker == "eye" and i == j) else ZERO
                for j in range(counts[-1])
            ]
            for i in range(counts[0])
        ]

    def _evaluate(self, text: str) -> _Table | str:
        if re.fullmatch(_STRING, text):
            return text[1:-1].replace("''", "'")
        name = text.rstrip(".'")
        known = self.values.get(name)
        if isinstance(known, list):
            return _turned(known, text)
        match = _MATRIX.fullmatch(text)
        if match is None:
            if "[" in text:
                raise InputError(f"cannot read {quoted(text)}; write out the entries of one matrix")
            return [[self._scalar(tokenize(text))]]
        if match["maker"]:
            rows = self._made(match["maker"], match["size"])
        else:
            rows = as_rows(
                [[self._scalar(cell) for cell in row] for row in text_cells(match["body"])]
            )
        factor = self._factor(match["before"] or f"{match['sign'] or ''}1")
        factor = guarded.multiply(factor, self._factor("1" + (match["after"] or "")))
        if not factor.equals(ONE):
            rows = [[guarded.multiply(x, factor) for x in row] for row in rows]
        return _turned(rows, match["turns"])

    def _assign(self, line: int, name: str, text: str) -> None:
        try:
            with reading(f"line {line}"):
                self.values[name] = self._evaluate(text)
        except InputError as error:
            self.values[name] = error

    def run(self, line: int, statement: str) -> None:
        """Take note of one statement."""
        assignment = _ASSIGNMENT.fullmatch(statement)
        system = re.fullmatch(r"(?:([\w.]+)\s*=\s*)?ss\s*\((.*)\)", statement, re.DOTALL)
        changes_model = self.model is not None and re.match(
            rf"{re.escape(self.model)}\b.*=", statement
        )
        if system:
            self._system(line, system[1] or "ans", system[2])
        elif changes_model or re.search(r"\b(ss|dss|c2d)\s*\(", statement):
            raise InputError(
                f"line {line}: cannot read {quoted(statement)}; "
                "of models, only one unchanged ss(A, B, C, D) is read"
            )
        elif assignment:
            self._assign(line, assignment[1], assignment[2].strip())
        elif statement.startswith("syms "):
            names = set(statement.split()[1:]) - {"real", "positive"}
            self.values |= {name: [[parameter(name)]] for name in names}
        elif not _HARMLESS.match(statement):
            error = InputError(
                f"line {line}: cannot read {quoted(statement)}; "
                "only assignments such as A = [0 1; 2 3] are read, and nothing is executed"
            )
            changed = re.match(rf"({_NAME})\s*(\(.*\)\s*|[-+*/])=", statement, re.DOTALL)
            several = re.match(r"\[([\w\s,~]*)\]\s*=", statement)
            if changed is None and several is None:
                raise error
            names = (
                {changed[1]} if changed else set(re.findall(_NAME, several[1] if several else ""))
            )
            self.values |= dict.fromkeys(names, error)

    def _system(self, line: int, name: str, text: str) -> None:
        """Read ss(A, B, C, D, Ts), which says what the plant is."""
        arguments = [argument for _, argument in _statements(text)]
        if self.model is not None:
            raise InputError(
                f"line {line}: it holds several plants; keep the ss(...) that you mean"
            )
        if len(arguments) not in (4, 5):
            raise InputError(f"line {line}: of models, only ss(A, B, C, D) is read")
        self.model = name
        for field, argument in zip(_FIELDS, arguments, strict=False):
            self._assign(line, f"{name}.{field}", argument)

    def adopt_model(self) -> None:
        """Give the model's matrices their plain names, unless those mean other matrices."""
        for field in _FIELDS:
            value, plain = self.values.pop(f"{self.model}.{field}", None), self.values.get(field)
            if (
                isinstance(value, list)
                and plain is not None
                and field in "ABC"
                and _keys(plain) != _keys(value)
            ):
                raise InputError(
                    f"it holds several plants: {field} is not the {field} of {self.model}"
                )
            if value is not None:
                self.values[field] = value


def _keys(value: object) -> object:
    return [[x.key() for x in row] for row in value] if isinstance(value, list) else value


def _turned(rows: _Table, marks: str) -> _Table:
    return [list(row) for row in zip(*rows, strict=True)] if marks.count("'") % 2 else rows


def variables(text: str) -> dict[str, object]:
    """Return the variables that a script assigns; one that cannot be read is its InputError."""
    workspace = _Workspace()
    for count, (line, statement) in enumerate(_with_displays(_statements(text))):
        if not re.match(r"function\b", statement):
            workspace.run(line, statement)
        elif count:
            raise InputError(f"line {line}: a file with local functions is not read")
    workspace.adopt_model()
    return {
        name: [[as_exact(x) for x in row] for row in value] if isinstance(value, list) else value
        for name, value in workspace.values.items()
    }
