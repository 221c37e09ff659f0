"""A call that a release took keeps its meaning. Each release wrote its own interface-*.json."""

import json
from pathlib import Path

import pytest

from tests.released.interface import interface

PINNED = sorted(Path(__file__).parent.glob("interface-*.json"))
# None is False that was not said: the answer is the same, and only a warning depends on it.
SAME_DEFAULTS = {"discrete=False": "discrete=None", "*discrete=False": "*discrete=None"}


def accepts(now, then):
    """Say whether every call with the arguments ``then`` binds alike to those of ``now``."""
    now, then = ([SAME_DEFAULTS.get(a, a) for a in arguments] for arguments in (now, then))
    positional = [a for a in then if not a.startswith("*")]
    kept = all(
        new == old or new.startswith(f"{old}=") for old, new in zip(positional, now, strict=False)
    )
    added = now[len(positional) :]
    keywords = {a.lstrip("*") for a in then[len(positional) :]}
    return (
        kept
        and len(now) >= len(positional)
        and keywords <= {a.lstrip("*") for a in added}
        and all("=" in a or a.lstrip("*") in keywords for a in added)
    )


@pytest.mark.parametrize("path", PINNED, ids=lambda path: path.stem)
def test_the_released_interface_is_whole(path):
    now, then = interface(), json.loads(path.read_text())
    assert len(then) > 300
    assert [name for name in then if name not in now] == []
    changed = {
        name: now[name]
        for name, arguments in then.items()
        if (arguments is None) != (now[name] is None)
        or not accepts(now[name] or [], arguments or [])
    }
    assert changed == {}


@pytest.mark.parametrize(
    ("now", "verdict"),
    [
        (["q", "nodes=None", "*var=None", "*basis=None"], True),
        (["q=None", "nodes=None", "var=None"], True),
        (["nodes=None", "q", "*var=None"], False),
        (["p", "nodes=None", "*var=None"], False),
        (["q", "*nodes=None", "*var=None"], False),
        (["q", "nodes=0", "*var=None"], False),
        (["q", "nodes=None"], False),
        (["q", "nodes=None", "*var=None", "*basis"], False),
    ],
)
def test_a_break_is_seen(now, verdict):
    assert accepts(now, ["q", "nodes=None", "*var=None"]) is verdict
