"""Turns pydantic's list of errors into one message that names the file, the line and the fix."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from mesomer.analyses.vb.table import methods_taking
from mesomer.core.errors import InputError, listed, quote, suggest
from mesomer.io.yaml import Document, Keys


@contextmanager
def explained(document: Document, keys: Keys, model: type[BaseModel] | None = None, case: str = "") -> Iterator[None]:
    """Report whatever is wrong with the part of ``document`` under ``keys``."""
    try:
        yield
    except ValidationError as failure:
        # A misspelt key also makes the right one missing, and the misspelling is the better message.
        error = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
        raise InputError(_message(document, keys, error["loc"], case, _describe(dict(error), model))) from None
    except InputError as error:
        raise InputError(_message(document, keys, (), case, str(error))) from None


def _message(document: Document, keys: Keys, inner: Sequence[str | int], case: str, problem: str) -> str:
    path = ".".join(key for key in (*keys[1:], *inner) if isinstance(key, str) and key.isprintable() and "[" not in key)
    swept = (*keys, "sweep", *inner[:1])
    place = document.place(swept if inner and swept in document.lines else (*keys, *inner))
    return ": ".join(filter(None, [place, f"{path[:200]}{case}" if path else "", problem]))


def _describe(error: dict[str, Any], model: type[BaseModel] | None) -> str:
    if error["type"] == "extra_forbidden" and error["loc"] in (("charge",), ("multiplicity",), ("unit",)):
        return f"this goes inside the molecule, as in molecule: {{file: a.xyz, {error['loc'][0]}: ...}}."
    if error["type"] == "extra_forbidden" and error["loc"] == ("solvent",):
        return f"this method takes no solvent. It is a setting of {listed(methods_taking('solvent'))}."
    if error["type"] == "extra_forbidden":
        return f"unknown key. {suggest(error['loc'][-1], _keys_at(model, error['loc'][:-1]))}"
    if error["type"] == "missing" and error["loc"] == ("term",):
        return 'the HF-HL methods for diatomics need this. Plain Hartree-Fock is the method "rhf".'
    if error["type"] == "missing":
        return "this is required."
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    if error["type"] in ("model_type", "dict_type"):
        return f"expected keys with values, found {quote(error['input'])}."
    list_for_a_setting = isinstance(error["input"], list) and len(error["loc"]) == 1
    hint = " To try several values, list them under sweep." if list_for_a_setting else ""
    return f"{error['msg'][0].lower()}{error['msg'][1:]}, found {quote(error['input'])}.{hint}"


def _keys_at(annotation: Any, path: Sequence[str | int]) -> list[str]:
    if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
        return [key for inner in get_args(annotation) for key in _keys_at(inner, path)]
    names = [key for key in path if key in annotation.model_fields]
    if not names:
        return list(annotation.model_fields)
    return _keys_at(annotation.model_fields[str(names[0])].annotation, path[path.index(names[0]) + 1 :])
