"""The JSON schema of a study, with which an editor completes keys and marks unknown ones."""

from typing import Any

from pydantic.json_schema import models_json_schema

from mesomer.studies.registry import FAMILIES, METHODS
from mesomer.studies.series import Chained, SheetSettings


def study_schema() -> dict[str, Any]:
    """A sweep can supply any key and mix methods, so a calculation may hold any method's keys and needs none."""
    definitions = models_json_schema([(family, "validation") for family in FAMILIES])[1]["$defs"]
    variants: dict[str, list[Any]] = {}
    for family in FAMILIES:
        for key, kind in definitions.pop(family.__name__)["properties"].items():
            variants.setdefault(key, []).append(kind)
    properties: dict[str, Any] = {key: {"anyOf": kinds} for key, kinds in variants.items()}
    properties["method"] = {"enum": list(METHODS)}
    properties["sweep"] = {
        "description": "axes: each is a key with a list of values, or a name with labelled sets of changes",
        "type": "object",
        "additionalProperties": {"type": ["array", "object"]},
    }
    sheet, chained = (kind.model_json_schema() for kind in (SheetSettings, Chained))
    properties["molecules"] = {"anyOf": [*sheet["properties"]["file"]["anyOf"], sheet]}
    properties["molecule"]["anyOf"].append(chained)
    calculation = {"type": "object", "properties": properties, "additionalProperties": False}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A mesomer study",
        "type": "object",
        "properties": {
            "title": {"type": ["string", "number"]},
            "paper": {"type": "string", "description": "a paper whose calculations this study changes"},
            "define": {"description": "a place for YAML anchors"},
            "calculations": {"type": "object", "additionalProperties": calculation},
        },
        "additionalProperties": False,
        "$defs": definitions,
    }
