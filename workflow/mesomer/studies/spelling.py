"""How a study's warnings and errors name an option."""

import json
from importlib import import_module

from mesomer.core.notices import Advice
from mesomer.core.options import MoleculeOptions


def as_keys(advice: Advice) -> str:
    paths = key_paths(advice).items()
    return " and ".join(f"the key {key}" if value is ... else f"{key}: {json.dumps(value)}" for key, value in paths)


def key_paths(advice: Advice) -> Advice:
    """Return options by their keys, with a dot after the section that a study nests one in."""
    # Found by name, since the options of other analyses are no part of a job's digest.
    analyses = import_module("mesomer.analyses.registry").ANALYSES.values()
    kinds = [MoleculeOptions, *(analysis.options for analysis in analyses)]
    nested = {name: option.section for kind in kinds for name, option in kind.declared().items() if option.section}
    if any(nested.get(name) == "active" for name in advice) and "active" in advice:
        advice = {"active.words" if name == "active" else name: value for name, value in advice.items()}
    return {f"{nested[name]}.{name}" if name in nested else name: value for name, value in advice.items()}
