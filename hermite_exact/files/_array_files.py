"""Named arrays from .npy, .npz, binary .mat, Octave text, JSON and MATLAB-style text.

The content decides the format, not the file's name. Nothing is executed or unpickled. A variable
that cannot be read is returned as its InputError, so that it matters only if it is needed.
"""

import io
import json
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any

from .._disk import decoded
from .._errors import HermiteError, InputError
from .._extras import optional
from .._limits import MAX_DEGREE, MAX_FILE, require
from .._text import quoted
from ._matlab_text import variables

Variables = dict[str, Any]
_SAVE_AGAIN = "save it again with save('-v7', ...)"


def _flattened(values: Mapping[str, Any], prefix: str = "", depth: int = 3) -> Variables:
    """Give the fields of a struct names such as plant.A."""
    found: Variables = {}
    for name, value in values.items():
        if getattr(getattr(value, "dtype", None), "names", None) and value.size == 1:
            value = {field: value.flat[0][field] for field in value.dtype.names}
        if isinstance(value, Mapping) and depth:
            found |= _flattened(value, f"{prefix}{name.strip()}.", depth - 1)
        else:
            kind = getattr(getattr(value, "dtype", None), "kind", "")
            found[prefix + name.strip()] = value.astype("int8") if kind == "b" else value
    return found


def _numpy_file(data: bytes) -> Variables:
    numpy = optional("numpy", "numeric")
    if not data.startswith(b"PK"):
        return {"array": numpy.load(io.BytesIO(data), allow_pickle=False)}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        require(sum(item.file_size for item in archive.infolist()), MAX_FILE, "its unpacked size")
        if not any(name.endswith(".npy") for name in archive.namelist()):
            raise InputError("it is a zip archive or a workbook, and not an .npz file")
    found: Variables = {}
    with numpy.load(io.BytesIO(data), allow_pickle=False) as arrays:
        for name in arrays.files:
            try:
                found[name] = arrays[name]
            except ValueError as error:
                pickled = "it holds Python objects, which are never unpickled"
                found[name] = InputError(pickled if "pickle" in str(error) else str(error))
    return found


def _require_small_contents(data: bytes) -> None:
    """Bound what the compressed variables of a version 5 to 7 MAT-file unpack to."""
    order, position, total = "<" if data[126:128] == b"IM" else ">", 128, 0
    while position + 8 <= len(data):
        kind, size = struct.unpack_from(f"{order}II", data, position)
        if kind == 15:
            packed = data[position + 8 : position + 8 + size]
            total += len(zlib.decompressobj().decompress(packed, MAX_FILE + 1))
            require(total, MAX_FILE, "its unpacked size")
        position += 8 + size


def _mat_file(data: bytes) -> Variables:
    if data.startswith(b"MATLAB"):
        _require_small_contents(data)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        content = optional("scipy.io", "numeric").loadmat(io.BytesIO(data))
    if any(type(value).__name__ == "MatlabOpaque" for value in content.values()):
        content["an object (save A, B, C from ssdata instead)"] = None
        content.pop("None", None)
    return {name: value for name, value in content.items() if not name.startswith("__")}


def _octave_variable(header: dict[str, str], lines: list[str]) -> Any:
    kind = header.get("type", "").removeprefix("global ")
    if "string" in kind:
        return "".join(lines)
    if "complex" in kind or not re.search("matrix|scalar|bool", kind) or "struct" in kind:
        raise InputError(f"Octave's type {quoted(kind)} is not read; save a real matrix")

    def number(text: str) -> Any:  # Octave prints a float with 17 digits, to stand for that float
        if "int" in kind or text == "NA":
            return text
        return optional("numpy", "numeric").float32(text) if "float" in kind else float(text)

    if "matrix" not in kind:
        return [[number(lines[0])]]
    sizes = lines.pop(0).split() if "ndims" in header else (header["rows"], header["columns"])
    height, width = map(int, sizes)
    require(max(height, width), MAX_DEGREE, "the size of the matrix")
    cells = [line.split() for line in lines]
    if "sparse" in kind:
        count, entries = int(header["nnz"]), {(int(i) - 1, int(j) - 1): x for i, j, x in cells}
    elif "diagonal" in kind:
        count, entries = min(height, width), {(k, k): x for k, (x,) in enumerate(cells)}
    elif "ndims" in header:
        count = height * width
        entries = {(k % height, k // height): x for k, (x,) in enumerate(cells)}
    else:
        count = height * width
        entries = {(i, j): x for i, row in enumerate(cells) for j, x in enumerate(row)}
    if len(entries) != count or not all(0 <= i < height and 0 <= j < width for i, j in entries):
        raise InputError(f"its entries do not fill the stated {height}x{width}")
    return [[number(entries.get((i, j), "0")) for j in range(width)] for i in range(height)]


def _octave_text(text: str) -> Variables:
    found: Variables = {}
    for section in re.split(r"^[#%] name: ", text, flags=re.MULTILINE)[1:]:
        name, *lines = (line.strip() for line in section.strip().split("\n"))
        fields = (line[1:].partition(":") for line in lines if line.startswith(("#", "%")))
        header = {key.strip(): value.strip() for key, _, value in fields}
        if name in found:
            found[name] = InputError("the file holds it more than once")
            continue
        try:
            found[name] = _octave_variable(header, [x for x in lines if x and x[0] not in "#%"])
        except InputError as error:
            found[name] = error
        except (ValueError, KeyError, IndexError) as error:
            found[name] = InputError(f"it is malformed ({error})")
    return found


def _unique(pairs: list[tuple[str, Any]]) -> Variables:
    found: Variables = {}
    for name, value in pairs:
        found[name] = InputError("the file holds it more than once") if name in found else value
    return found


def _json(text: str) -> Any:
    try:  # numbers stay text, so that decimals are read exactly
        return json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_unique
        )
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid JSON ({error})") from None


def binary_variables(data: bytes) -> Variables | None:
    """Return the variables of a binary file, or None if the file is not one."""
    if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise InputError(f"it is a v7.3 (HDF5) MAT-file, which is not read; {_SAVE_AGAIN}")
    if data.startswith((b"Octave-1", b"\x1f\x8b")):
        raise InputError(f"it is compressed, or in Octave's own binary format; {_SAVE_AGAIN}")
    numpy_file = data.startswith((b"PK\x03\x04", b"\x93NUMPY"))
    version_4 = (
        data[1:4] == b"\0\0\0" and data[6:8] == b"\0\0" and data[12:16] in (b"\0" * 4, b"\1\0\0\0")
    )
    if not (numpy_file or version_4 or data.startswith(b"MATLAB 5")):
        return None
    try:
        return _flattened(_numpy_file(data) if numpy_file else _mat_file(data))
    except HermiteError:
        raise
    except Exception as error:  # each library has its own errors for a damaged file
        raise InputError(f"it is damaged, truncated or pickled ({error})") from None


def is_octave_text(text: str) -> bool:
    """Say whether this is what Octave's save writes by default."""
    return re.search(r"^[#%] name: .*\n+[#%] type: ", text, re.MULTILINE) is not None


def read_variables(data: bytes) -> Variables:
    """Return the variables of a file in any of the formats."""
    found = binary_variables(data)
    if found is not None:
        return found
    text = decoded(data)
    if not text.strip():
        raise InputError("it is empty")
    if is_octave_text(text):
        return _octave_text(text)
    if re.match(r"\s*(\{|\[\s*\{|//|/\*|```)", text):
        content = _json(text)
        return _flattened(
            content
            if isinstance(content, dict)
            else dict(zip(map(str, range(len(content))), content, strict=True))
        )
    return variables(text)
