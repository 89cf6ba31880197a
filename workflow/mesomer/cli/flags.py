"""The flags that the declaration of an analysis gives."""

import re
from collections.abc import Iterator, Mapping
from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any, get_args, get_type_hints

import typer

from mesomer.chemistry.drawing.style import DEFAULT_MIN_WEIGHT, Style
from mesomer.core.errors import InputError, located, quote
from mesomer.core.notices import Advice
from mesomer.core.options import BasisOptions, MoleculeOptions, Option, Options, Syntax
from mesomer.io.recognition import READABLE
from mesomer.io.typed import ATOM_PAIRS, TRAILING_ATOMS
from mesomer.outlets.analysis import Analysis, Takes

_MANY_CHOICES = 4
_AS_TYPED = Syntax("")
# What a command may add to its text. Every command has the last two.
_OUTPUTS: dict[str, tuple[Any, str | None, str]] = {
    "properties": (bool, None, "Also print charges, spins, bond orders and the dipole."),
    "draw": (Path, "FILE.svg", "Draw the structures, as .svg, .png or .pdf."),
    "molden": (Path, "FILE", "Write the orbitals for a viewer."),
    "report": (Path, "FILE.html", "Write one page with the results and the methods."),
    "json": (bool, None, "Print one JSON object and nothing else."),
}
# The flags of a drawing, by the fields of its Style.
_DRAWING: dict[str, tuple[Any, str, str | None, str]] = {
    "min_weight": (
        float,
        "--min-weight",
        "PERCENT",
        f"Draw no structure of a smaller weight, except the heaviest.  [default: {DEFAULT_MIN_WEIGHT:g}]",
    ),
    "atom_numbers": (
        bool,
        "--atom-numbers/--no-atom-numbers",
        None,
        "Number every atom of a drawing, or none.  [default: the active ones]",
    ),
    "colour": (bool, "--colour/--no-colour", None, "Draw in colour, or in black and grey.  [default: colour]"),
}


def option_classes(analysis: Analysis) -> list[type[Options]]:
    return [analysis.options, *([] if analysis.takes is Takes.ATOMS else [BasisOptions]), MoleculeOptions]


def declared(analysis: Analysis) -> dict[str, Option]:
    return {name: option for kind in option_classes(analysis) for name, option in kind.declared().items()}


def of_one_molecule() -> list[str]:
    """Return the flags that a sheet does not take."""
    return [*_OUTPUTS, *_DRAWING, "optimise", "restart"]


def check_cores(cores: str | None) -> str | None:
    if cores not in (None, "all") and not (str(cores).isdecimal() and int(str(cores)) > 0):
        raise InputError(f'--cores takes a positive number or "all", not {quote(cores)}.')
    return cores


def flag_of(name: str, option: Option) -> str:
    return option.flag or f"--{name.replace('_', '-')}"


def parameters(analysis: Analysis) -> Iterator[Parameter]:
    """Yield what Typer makes the command from. It passes None for a flag that is not given."""

    def parameter(name: str, kind: Any, about: Any) -> Parameter:
        return Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind | None, about])

    source = typer.Argument(
        metavar=f"MOLECULE|DECK{analysis.deck}" if analysis.deck else "MOLECULE",
        help=f'A file, or "smiles:NC=O". The formats are {READABLE}. '
        "A sheet of molecules gives a table: a CSV, TSV, SMILES or SDF file, or several files.",
    )
    yield Parameter("context", Parameter.KEYWORD_ONLY, annotation=typer.Context)
    yield Parameter("file", Parameter.KEYWORD_ONLY, annotation=Annotated[str, source])
    for options in option_classes(analysis):
        types = get_type_hints(options)
        for name, option in options.declared().items():
            yield parameter(name, *_flag(name, option, types[name], getattr(options, name)))
    for name in (*analysis.outputs, "report", "json"):
        kind, metavar, meaning = _OUTPUTS[name]
        yield parameter(name, kind, typer.Option(f"--{name}", metavar=metavar, help=meaning))
    for name, (kind, flag, metavar, meaning) in _DRAWING.items() if "draw" in analysis.outputs else ():
        yield parameter(name, kind, typer.Option(flag, metavar=metavar, help=meaning))
    meaning = "The folder for the results of a sheet.  [default: results]"
    yield parameter("output", Path, typer.Option("--output", "-o", metavar="DIR", help=meaning))
    meaning = "The molecules of a sheet to run at once.  [default: all]"
    yield parameter("cores", str, typer.Option("--cores", "-c", metavar="CORES", callback=check_cores, help=meaning))
    if analysis.takes is not Takes.ATOMS:
        meaning = "Threads to use.  [default: OMP_NUM_THREADS, or else every core]"
        yield parameter("threads", int, typer.Option(min=1, max=4096, help=meaning))


def _flag(name: str, option: Option, annotation: Any, default: Any) -> tuple[Any, Any]:
    flag, syntax, kinds = flag_of(name, option), option.syntax or _AS_TYPED, get_args(annotation) or (annotation,)
    meaning = re.sub("^[a-z]", lambda letter: letter[0].upper(), option.meaning) + "."
    metavar = None
    is_text = str in kinds or option.syntax
    kind: Any = next((kind for kind in (bool, int, float) if kind in kinds and not is_text), str)
    if name == "optimise":
        kind, metavar, meaning = Path, "OUT.xyz", f"{meaning} Each is written to a file."
    elif syntax is TRAILING_ATOMS:
        kind, meaning = bool, f"{meaning} Atom numbers may follow."
    elif syntax.gather:
        kind, meaning = list[str], f"{meaning} May be repeated."
    elif kind is bool and default is None:
        flag += f"/--no-{flag[2:]}"
    if 0 < len(option.choices) < _MANY_CHOICES:
        metavar = "|".join(option.choices)
    if by_default := option.by_default or (default if kind is not bool else None):
        meaning += f"  [default: {by_default}]"
    metavar = metavar or syntax.metavar or None
    return kind, typer.Option(flag, help=meaning, metavar=metavar, min=option.minimum)


def stated_options(analysis: Analysis, flags: Mapping[str, Any], further: list[str]) -> dict[str, Any]:
    """Return the value of each option whose flag was given. ``further`` are the words that belong to no flag."""
    stated = {}
    if not any(option.syntax is TRAILING_ATOMS for option in declared(analysis).values()) and further:
        raise InputError(f"{quote(further[0])} is not expected here: it is no file. Put a value with blanks in quotes.")
    for name, option in declared(analysis).items():
        typed, syntax = flags[name], option.syntax or _AS_TYPED
        if syntax is TRAILING_ATOMS:
            typed = _trailing_atoms(typed, further)
        elif syntax.gather and typed:
            with located(flag_of(name, option)):
                typed = syntax.gather([syntax.read(text) for text in typed])
        elif isinstance(typed, str):
            typed = syntax.read(typed)
        if typed is not None and not (syntax.gather and not typed):
            stated[name] = typed
    return stated


def drawing_style(flags: Mapping[str, Any]) -> Style | None:
    """Return the style that the flags ask for, or None if none of them is given."""
    stated = {name: flags[name] for name in _DRAWING if flags.get(name) is not None}
    if stated and not (flags["draw"] or flags["report"]):
        name, value = next(iter(stated.items()))
        on, _, off = _DRAWING[name][1].partition("/")
        raise InputError(f"{off if value is False else on} changes a drawing, so it goes with --draw or --report.")
    if not 0 <= stated.get("min_weight", 0) <= 100:
        raise InputError(f"--min-weight is a percentage from 0 to 100, and not {stated['min_weight']:g}.")
    return Style(**stated) if stated else None


def _trailing_atoms(is_given: bool | None, words: list[str]) -> list[int] | None:
    for word in words:
        if not (is_given and word.isascii() and word.isdecimal() and len(word) < 9):
            raise InputError(
                f"{quote(word)} is not expected here. Only --pi takes a list, of atom numbers; put the words of "
                "--active in quotes."
            )
    return [int(word) for word in words] if is_given else None


def joined_pairs(analysis: Analysis, arguments: list[str]) -> list[str]:
    """Make one word of the two atoms after a flag such as --bond. Typer cannot repeat a flag that has two values."""
    flags = [flag_of(name, option) for name, option in declared(analysis).items() if option.syntax is ATOM_PAIRS]
    joined: list[str] = []
    for word in arguments:
        unfinished = any(joined[-2:-1] == [flag] or "".join(joined[-1:]).startswith(f"{flag}=") for flag in flags)
        if unfinished and " " not in joined[-1] and not word.startswith("--"):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def as_flags(analysis: Analysis, advice: Advice) -> str:
    """Spell options as they are typed."""
    words = []
    for name, value in advice.items():
        option = declared(analysis).get(name, Option(name))
        flag, syntax = flag_of(name, option), option.syntax or _AS_TYPED
        on, _, off = flag.partition("/")
        if value is ... or isinstance(value, bool):
            words.append((off or f"--no-{on[2:]}") if value is False else on)
        else:
            words += [f"{flag} {syntax.write(each)}" for each in (value if syntax.gather is list else [value])]
    # A projection is set up by the code of vb, and has only some of its options.
    return " ".join(words) if advice.keys() <= declared(analysis).keys() else f"mesomer vb {' '.join(words)}"
