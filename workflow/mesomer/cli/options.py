"""Options that several subcommands share."""

import re
from pathlib import Path
from typing import Annotated

import typer

from mesomer.cli.vb_flags import flag_help
from mesomer.core.errors import InputError, quote

SOURCES = (
    'An xyz, MOL, SDF, mol2, PDB, coord, fchk or Molden file, a Gaussian or ORCA input or output, or "smiles:NC=O".'
)
Source = Annotated[str, typer.Argument(metavar="MOLECULE", help=SOURCES)]
Charge = Annotated[int | None, typer.Option(help="Total charge.  [default: the file's, or 0]")]
Multiplicity = Annotated[int | None, typer.Option(help="2S + 1.  [default: the file's, or the lowest]")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Basis = Annotated[
    str | None,
    typer.Option(
        metavar="NAME|FILE",
        help='A name, a file, or one for each element: "def2-svp; I=aug-cc-pvdz-pp".  [default: 6-31g*]',
    ),
]
Cartesian = Annotated[bool, typer.Option("--cartesian", help="Use six d and ten f functions, as XMVB does.")]
Pi = Annotated[bool, typer.Option("--pi", help="Make the π system active. Atom numbers may follow.")]
Active = Annotated[list[str] | None, typer.Option(metavar="WORDS", help=flag_help("active"))]
FurtherSites = Annotated[
    list[str] | None, typer.Option(metavar="WORDS", help='Add σ bonds and lone pairs, as in "1-2 3:".')
]
Bonds = Annotated[list[str] | None, typer.Option(metavar="I J", help="Make this σ bond active. May be repeated.")]
Structures = Annotated[str | None, typer.Option(help=flag_help("structures").partition("  [")[0])]
Threads = Annotated[
    int | None, typer.Option(min=1, max=4096, help="Threads to use.  [default: OMP_NUM_THREADS, or else every core]")
]
Draw = Annotated[Path | None, typer.Option(metavar="FILE.svg", help="Draw the structures, as .svg, .png or .pdf.")]
Report = Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write one page with drawings and methods.")]
PrintProperties = Annotated[
    bool, typer.Option("--properties", help="Also print charges, spins, bond orders and the dipole.")
]
Functional = Annotated[str | None, typer.Option(metavar="NAME", help="Any of PySCF's, or hf.  [default: b3lyp]")]
Solvent = Annotated[
    str | None, typer.Option(metavar="NAME|ε", help="A name such as water, or a relative permittivity.  [default: gas]")
]
PICTURES, PAGES = (".svg", ".png", ".pdf"), (".html", ".htm")
_TWO_ATOMS = ("--bond", "--long-bond")


def joined_bonds(arguments: list[str]) -> list[str]:
    """Make one word of the two atoms after each ``--bond``. Typer cannot repeat an option that has two values."""
    joined: list[str] = []
    for word in arguments:
        unfinished = any(joined[-2:-1] == [flag] or "".join(joined[-1:]).startswith(f"{flag}=") for flag in _TWO_ATOMS)
        if unfinished and " " not in joined[-1] and not word.startswith("--"):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def bond_atoms(bonds: list[str] | None, flag: str = "--bond") -> list[list[int]] | None:
    for bond in bonds or ():
        if not re.fullmatch("[0-9]{1,8} [0-9]{1,8}", bond):
            raise InputError(f"{flag} takes two atom numbers, not {quote(bond)}.")
    return [[int(word) for word in bond.split()] for bond in bonds] if bonds else None


def pi_atoms(pi: bool, words: list[str]) -> list[int] | None:
    """Return the atom numbers that follow --pi."""
    for word in words:
        if not (pi and word.isascii() and word.isdecimal() and len(word) < 9):
            raise InputError(
                f"{quote(word)} is not expected here. Only --pi takes a list, of atom numbers; put the words of "
                "--active in quotes."
            )
    return [int(word) for word in words] if pi else None
