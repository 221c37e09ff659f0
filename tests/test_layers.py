"""Imports point one way, down the list of layers, and never in a circle."""

import ast
import graphlib
import shutil
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "hermite_exact"
# From the top down. The folders of one line do not import each other.
LAYERS = """
    __init__ __main__
    cli
    regions
    pictures reference
    feedback
    stability
    bezout
    systems
    files
    values
    writing
    reading
    linalg
    arithmetic
"""
HEIGHT = {name: -k for k, line in enumerate(LAYERS.splitlines()) for name in line.split()}
BOTTOM = min(HEIGHT.values()) - 1  # of the modules that are in no folder


def statements(node, at_run_time=True):
    """Yield each import, at any depth, with whether it is ever run."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Import | ast.ImportFrom):
            yield child, at_run_time
        typing_only = isinstance(child, ast.If) and "TYPE_CHECKING" in ast.unparse(child.test)
        yield from statements(child, at_run_time and not typing_only)


def imports(package):
    """Yield (module, the module that it imports, whether at run time), as tuples of names."""
    modules = {p.relative_to(package).with_suffix("").parts: p for p in package.rglob("*.py")}
    for module, path in modules.items():
        for node, at_run_time in statements(ast.parse(path.read_text())):
            level = getattr(node, "level", 0)
            base = [package.name, *module][:-level] if level else []
            base += node.module.split(".") if getattr(node, "module", None) else []
            for alias in node.names:
                first, *parts = [*base, *alias.name.split(".")]
                while first == package.name:
                    found = [m for m in (tuple(parts), (*parts, "__init__")) if m in modules]
                    if found:
                        yield module, found[0], at_run_time
                        break
                    parts.pop()


def problems(package):
    def height(module):
        return HEIGHT.get(module[0], BOTTOM)

    folders = {p.relative_to(package).parts[0] for p in package.glob("*/**/*.py")}
    found = [f"{name} is in no layer" for name in sorted(folders - set(HEIGHT))]
    graph = {}
    for module, other, at_run_time in imports(package):
        if module[0] != other[0] and height(other) >= height(module) and height(other) > BOTTOM:
            found.append(f"{'.'.join(module)} imports {'.'.join(other)}, which is not below it")
        if at_run_time and module != other:
            graph.setdefault(module, set()).add(other)
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        found.append(f"a cycle: {' -> '.join(map('.'.join, error.args[1]))}")
    return found


def test_the_package_keeps_its_layers():
    assert problems(PACKAGE) == []


@pytest.mark.parametrize(
    ("path", "line", "message"),
    [
        ("linalg/_products.py", "import hermite_exact.values._exact", "not below"),
        ("linalg/_products.py", "from hermite_exact import Exact", "not below"),
        ("reading/_lists.py", "def f():\n    from ..cli import _sof", "not below"),
        ("bezout/bases/_power.py", "from ...stability._counts import locate", "not below"),
        ("pictures/_axes.py", "from ..reference import _case", "not below"),
        ("_limits.py", "from .arithmetic._ring import Ring", "not below"),
        ("extras/_new.py", "", "in no layer"),
        ("writing/_floats.py", "def f():\n    from ._printing import Text", "a cycle"),
    ],
)
def test_a_breach_is_seen(tmp_path, path, line, message):
    copy = Path(
        shutil.copytree(PACKAGE, tmp_path / PACKAGE.name, ignore=shutil.ignore_patterns("*.pyc"))
    )
    (copy / path).parent.mkdir(exist_ok=True)
    with (copy / path).open("a") as file:
        file.write(f"\n{line}\n")
    assert any(message in problem for problem in problems(copy))
