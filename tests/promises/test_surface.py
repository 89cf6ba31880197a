"""A program written against a release keeps working."""

import json
from pathlib import Path

import pytest
from promises import surface

RELEASES = [json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("*release/surface.json"))]


def breaks(old, new):
    """Return the parameters that a call which was valid with ``old`` could trip over."""
    in_place = [name for name, kind, _ in old if kind == "POSITIONAL_OR_KEYWORD"]
    moved = [name for name, now in zip(in_place, new, strict=False) if now[0] != name]
    known = {name for name, *_ in old}
    demanded = [
        name for name, kind, default in new if default == "required" and name not in known and "VAR" not in kind
    ]
    return [*(parameter[0] for parameter in old if parameter not in new), *moved, *demanded]


@pytest.mark.parametrize("release", RELEASES, ids=["8c5fc1a", "e50b16b"])
def test_every_function_class_and_argument_is_still_there(release):
    now = surface.python_api()
    released = {name: parameters for entry in release["python"] for name, parameters in entry.items()}
    assert released.keys() - now.keys() == set()
    assert {name: found for name, old in released.items() if (found := breaks(old, now[name]))} == {}


@pytest.mark.parametrize(("kind", "now"), [("flags", surface.flags), ("keys", surface.study_keys)])
def test_every_flag_and_study_key_is_still_there(kind, now):
    assert {word for release in RELEASES for word in release[kind]} - set(now()) == set()


def test_a_changed_signature_is_noticed():
    first, second = ["a", "POSITIONAL_OR_KEYWORD", "required"], ["b", "POSITIONAL_OR_KEYWORD", "1"]
    assert not breaks([first], [first, second])
    assert breaks([first, second], [first]) == ["b"]
    assert breaks([first, second], [second, first]) == ["a", "b"]
    assert breaks([second], [["b", "POSITIONAL_OR_KEYWORD", "2"]]) == ["b"]
    assert breaks([], [first]) == ["a"]
