"""Where the workflow and its configuration are: inside an installed wheel, or around a checkout's package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
ROOT = _PACKAGE / "_project" if (_PACKAGE / "_project").is_dir() else _PACKAGE.parents[1]
CONFIG = ROOT / "config"
SNAKEFILE = ROOT / "workflow" / "Snakefile"
PROFILES = ROOT / "workflow" / "profiles"
REFERENCE = ROOT / "results" / "reference"
THERMAL_CORRECTIONS = CONFIG / "geometries" / "thermal.csv"
