"""The released surface may grow, but nothing in it may go or change."""

import json
from importlib import metadata
from pathlib import Path

import pytest
from support import noisyspell, python, succeeded

HERE = Path(__file__).parent


def breaks(released, now, where="surface"):
    if isinstance(released, dict) and isinstance(now, dict):
        for name, value in released.items():
            if name in now:
                yield from breaks(value, now[name], f"{where}/{name}")
            else:
                yield f"{where}/{name} is gone"
    elif isinstance(released, list) and all(isinstance(argument, list) for argument in now):
        added = now[len(released) :]
        if now[: len(released)] != released or any(a[2] == "required" for a in added):
            yield f"{where} takes {now}, not {released}"
    elif released != now:
        yield f"{where} is {now}, not {released}"


@pytest.mark.parametrize("file", sorted(HERE.glob("*/surface.json")), ids=lambda f: f.parent.name)
def test_the_released_surface_holds(file):
    now = json.loads(succeeded(python(HERE / "surface.py")))
    assert list(breaks(json.loads(file.read_bytes()), now)) == []


@pytest.mark.parametrize(
    "now",
    [
        {},
        {"f": []},
        {"f": [["n", "ANY", "4"]]},
        {"f": [["n", "ANY", "5"], ["m", "ANY", "required"]]},
    ],
)
def test_a_break_is_noticed(now):
    assert list(breaks({"f": [["n", "ANY", "5"]]}, now))


def test_the_version_flag():
    version = metadata.version("spacy-noisyspell")
    assert succeeded(noisyspell("--version")) == f"noisyspell {version}\n"
