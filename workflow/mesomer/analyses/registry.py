"""Every analysis. A line here gives it a command, a method in a study, its names in Python and its reference pages."""

from importlib import import_module

from mesomer.outlets.analysis import Analysis

_PACKAGES = (
    "resonance",
    "blw",
    "vb",
    "project",
    "charges",
)
ANALYSES: dict[str, Analysis] = {name: import_module(f"mesomer.analyses.{name}").ANALYSIS for name in _PACKAGES}
