"""What a command asks for: papers, their quick subset, or a user's study."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from mesomer.analyses.charges import ChargeOptions
from mesomer.analyses.vb import VBOptions
from mesomer.core.basis.choice import pinned_basis
from mesomer.core.errors import InputError, quote, suggest
from mesomer.core.locations import CONFIG
from mesomer.io.recognition import is_smiles
from mesomer.io.yaml import Document, read_yaml
from mesomer.runner.plan import StudyRequest
from mesomer.studies.keys import lower_keys
from mesomer.studies.messages import explained
from mesomer.studies.spelling import key_paths
from mesomer.studies.study import build_study
from mesomer.studies.sweep import read_axes, with_setting

PAPER_FOLDER = CONFIG / "papers"
_DEFAULT_METHODS = {"vb": VBOptions.method, "charges": ChargeOptions.model}


def papers() -> dict[str, Any]:
    """Return each paper's name, with the calculations and labels that its quick run keeps."""
    return read_yaml(CONFIG / "config.yaml").data["papers"]


def paper_requests(names: Sequence[str]) -> list[StudyRequest]:
    known = papers()
    names = [name.lower() for name in names]
    for name in names:
        if name not in (*known, "quick"):
            raise InputError(f"{quote(name)} is not a paper. {suggest(name, [*known, 'quick'])}")
    chosen = [name for name in known if name in names] or list(known)
    return [
        StudyRequest(
            build_study(_paper(name), name, PAPER_FOLDER, known[name]["quick"] if "quick" in names else None),
            name,
        )
        for name in chosen
    ]


def study_request(path: Path) -> StudyRequest:
    document = read_yaml(path)
    with explained(document, ()):
        data = lower_keys(document.data) if isinstance(document.data, dict) else {}
    if "paper" in data:
        return _overridden_paper(replace(document, data=data), path)
    return StudyRequest(build_study(document, path.stem, path.parent))


def sheet_request(command: str, sources: Sequence[str], options: Mapping[str, Any]) -> StudyRequest:
    """Return the study of a command that was given a sheet. The option ``method`` or ``model`` names its method."""
    stated = dict(options)
    method = stated.pop("method", None) or stated.pop("model", None) or _DEFAULT_METHODS.get(command, command)
    settings: dict[str, Any] = {"method": method, "molecules": list(sources)}
    for key, value in key_paths(stated).items():
        settings = with_setting(settings, key, value)
    path = Path(sources[0])
    is_one_file = len(sources) == 1 and not is_smiles(sources[0]) and path.is_file()
    name = path.stem if is_one_file else "molecules"
    return StudyRequest(build_study(Document("", {"calculations": {command: settings}}, {}), name, Path()))


def _paper(name: str) -> Document:
    return read_yaml(PAPER_FOLDER / f"{name}.yaml")


def _overridden_paper(document: Document, path: Path) -> StudyRequest:
    """Read a study that names a ``paper``, and the calculations of it to run with some settings changed."""
    data = dict(document.data)
    name = str(data.pop("paper")).lower()
    with explained(document, ("paper",)):
        if name not in papers():
            raise InputError(f"{quote(name)} is not a paper. {suggest(name, papers())}")
    original = _paper(name).data
    calculations, changes, overrides = dict(original["calculations"]), data.get("calculations") or {}, []
    for title, settings in changes.items() if isinstance(changes, dict) else [("", None)]:
        with explained(document, ("calculations", title.lower())):
            if title not in calculations or not isinstance(settings, dict):
                raise InputError(f"expected new settings for a calculation of {name}. {suggest(title, calculations)}")
            for key, value in settings.items():
                calculations[title] = _override(
                    calculations[title], key, _anchored(value, path.parent.resolve(), key.lower())
                )
                overrides.append(f"{title}.{key}")
    merged = replace(document, data={"title": original["title"]} | data | {"calculations": calculations})
    return StudyRequest(build_study(merged, path.stem, PAPER_FOLDER), name, tuple(overrides))


def _override(settings: dict[str, Any], key: str, value: Any) -> dict[str, Any]:
    """Set a value for every case, also for those whose labels in the paper's sweep set it otherwise."""
    sweep = dict(settings.get("sweep", {}))
    if key.lower() == "sweep" and isinstance(value, dict):
        # A new axis takes its key over from the paper's labels.
        taken = {name for axis in read_axes(value) for name in axis.keys}
        for axis, values in sweep.items():
            if isinstance(values, dict):
                sweep[axis] = {
                    label: {name: item for name, item in changes.items() if name not in taken}
                    for label, changes in values.items()
                }
        return settings | {"sweep": sweep | value}
    for axis, values in sweep.items():
        if axis == key.lower():
            raise InputError(f"the paper sweeps over {quote(key)}, so give its new values under sweep.")
        if isinstance(values, dict):
            sweep[axis] = {
                label: with_setting(changes, key, value) if key.lower().partition(".")[0] in changes else changes
                for label, changes in values.items()
            }
    return with_setting(settings, key, value) | {"sweep": sweep}


def _anchored(value: Any, folder: Path, key: str) -> Any:
    """Make the user's file names absolute, since the paper's own are relative to another folder."""
    if isinstance(value, dict):
        return {name: _anchored(item, folder, str(name).lower()) for name, item in value.items()}
    if isinstance(value, list):
        return [_anchored(item, folder, key) for item in value]
    if isinstance(value, str) and key.endswith(("basis", "polarisation")):
        return pinned_basis(value, folder)
    is_file = isinstance(value, str) and value.lower().endswith((".xyz", ".yaml", ".yml", ".xmi"))
    return str(folder / value) if is_file else value
