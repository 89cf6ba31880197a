"""A program written against a release keeps working."""

import json
import shlex
import shutil
from pathlib import Path

import pytest
from promises import surface

RELEASES = [json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("*release/surface.json"))]
# A release's record lists every base class, but no program could name these: they were never public.
INTERNAL_BASES = {"VBResult is Solution", "Resonance is ResonanceSolution", "BLWResult is BLWSolution"}
THIRD_RELEASE = Path(__file__).parent / "third_release"
COMMANDS = (THIRD_RELEASE / "commands.txt").read_text().splitlines()
# How many steps found a result, and the wording of its warnings, are nobody's promise.
FREE = {"evaluations", "steps", "warnings"}


def breaks(old, new):
    """Return the parameters that a call which was valid with ``old`` could trip over."""
    in_place = [name for name, kind, _ in old if kind == "POSITIONAL_OR_KEYWORD"]
    moved = [name for name, now in zip(in_place, new, strict=False) if now[0] != name]
    known = {name for name, *_ in old}
    demanded = [
        name for name, kind, default in new if default == "required" and name not in known and "VAR" not in kind
    ]
    return [*(parameter[0] for parameter in old if parameter not in new), *moved, *demanded]


@pytest.mark.parametrize("release", RELEASES, ids=["8c5fc1a", "e50b16b", "21aac61"])
def test_every_function_class_and_argument_is_still_there(release):
    now = surface.python_api()
    released = {name: parameters for entry in release["python"] for name, parameters in entry.items()}
    assert released.keys() - now.keys() <= INTERNAL_BASES
    assert {name: found for name, old in released.items() if (found := breaks(old, now.get(name, [])))} == {}


@pytest.mark.parametrize(("kind", "now"), [("flags", surface.flags), ("keys", surface.study_keys)])
def test_every_flag_and_study_key_is_still_there(kind, now):
    assert {word for release in RELEASES for word in release[kind]} - set(now()) == set()


def assert_holds(new, old, path):
    """Every key and value of ``old`` is in ``new``, which may have more keys."""
    if isinstance(old, dict):
        assert old.keys() <= new.keys(), path
        for key in old.keys() - FREE:
            assert_holds(new[key], old[key], f"{path}.{key}")
    elif isinstance(old, list):
        for now, then in zip(new, old, strict=True):
            assert_holds(now, then, path)
    else:
        assert (new, type(new)) == (pytest.approx(old, abs=1e-3), type(old)), path


@pytest.mark.parametrize("line", COMMANDS)
def test_every_json_key_still_has_its_value(line, command, tmp_path, monkeypatch):
    name, file, *flags = shlex.split(line)
    shutil.copy(THIRD_RELEASE / file, tmp_path)
    monkeypatch.chdir(tmp_path)
    released_fit = ["--fit", "density"] if name == "resonance" else []
    status, output, _ = command(name, file, *flags, *released_fit, "--json")
    assert status == 0
    released = (THIRD_RELEASE / "printed.jsonl").read_text().splitlines()[COMMANDS.index(line)]
    assert_holds(json.loads(output), json.loads(released), name)


def test_a_changed_signature_is_noticed():
    first, second = ["a", "POSITIONAL_OR_KEYWORD", "required"], ["b", "POSITIONAL_OR_KEYWORD", "1"]
    assert not breaks([first], [first, second])
    assert breaks([first, second], [first]) == ["b"]
    assert breaks([first, second], [second, first]) == ["a", "b"]
    assert breaks([second], [["b", "POSITIONAL_OR_KEYWORD", "2"]]) == ["b"]
    assert breaks([], [first]) == ["a"]
