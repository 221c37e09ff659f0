"""Every example in the README and the manual runs, and gives what it says."""

import doctest
import inspect
import re
import shlex
import shutil
from pathlib import Path

import pytest

import hermite_exact as hx
from hermite_exact.cli._main import _COMMANDS, _parser, main
from tests.octave import octave

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```python" in p.read_text()], ids=lambda p: p.name
)
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    result = doctest.testfile(str(page), module_relative=False, optionflags=flags, encoding="utf-8")
    assert result.attempted > 0
    assert result.failed == 0


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "\nhermite-exact " in p.read_text()], ids=lambda p: p.name
)
def test_command_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text()
    for name, content in re.findall(r"`(\S+)`:\n\n```(?:matlab|csv)\n(.*?)```", text, re.DOTALL):
        Path(name).write_text(content)
    blocks = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))
    commands = [line for line in blocks.splitlines() if line.startswith("hermite-exact ")]
    assert commands
    for command in commands:
        assert main(shlex.split(command, comments=True)[1:]) == 0, command
    for script in (
        re.findall(r"```octave\n(.*?)```", text, re.DOTALL) if shutil.which("octave") else ()
    ):
        octave(script, tmp_path)


@pytest.mark.parametrize("name", sorted(set(hx.__all__) - {"__version__"}))
def test_every_public_name_is_documented(name):
    value, manual = getattr(hx, name), (ROOT / "docs" / "api.md").read_text()
    assert re.search(rf"`{name}\b", manual)
    assert value.__doc__
    if inspect.isfunction(value):
        shown = re.search(rf"`{name}\((.*?)\)`", manual)[1]
        assert re.findall(r"(?:^|, )\*?(\w+)", shown) == list(inspect.signature(value).parameters)
    if inspect.isclass(value) and not issubclass(value, tuple | Exception):
        for member in (m for m in vars(value) if not m.startswith("_")):
            assert re.search(rf"[`.]{member}\b", manual), member


def test_every_option_is_documented():
    manual = (ROOT / "docs" / "command-line.md").read_text()
    (commands,) = _parser()._subparsers._group_actions
    for name in _COMMANDS:
        options = re.findall(r"--[a-z-]+", commands.choices[name].format_usage())
        assert [option for option in options if f"`{option}" not in manual] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    for link, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / link if link else page
        assert target.exists(), link
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
