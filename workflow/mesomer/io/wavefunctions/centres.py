"""A file's centres as a molecule: the real atoms, then the ghosts, and none that has neither nucleus nor functions."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from mesomer.core.errors import InputError, listed, plural
from mesomer.core.molecule import Molecule
from mesomer.core.notices import warn
from mesomer.io.atoms import Atom, build_molecule
from mesomer.io.wavefunctions.shells import Shell

NO_ELEMENT = ""
PERIODIC = "its calculation is periodic. Write the atoms that you mean in an xyz file."


@dataclass(frozen=True)
class Centres:
    """``places`` has the index in the file of each atom of the ``molecule``, and then of each of its ghosts."""

    molecule: Molecule
    places: list[int]

    def of_atoms(self, values: Sequence[int]) -> list[int]:
        """Pick the real atoms' values from those of all the file's centres."""
        return [values[place] for place in self.places[: len(self.molecule.symbols)]]

    def renumbered(self, shells: Iterable[Shell]) -> list[Shell]:
        indices = {place: index for index, place in enumerate(self.places)}
        # A shell on a centre that the file lacks keeps its number, for the basis to refuse.
        return [replace(shell, atom=indices.get(shell.atom, shell.atom)) for shell in shells]


def arranged(
    atoms: Sequence[Atom],
    with_functions: Collection[int] | None,
    unit: float,
    state: tuple[int, int | None],
    name: str,
) -> Centres:
    """``with_functions`` has the indices of the centres that carry any, or is None if the file has no basis."""
    if beyond := [place for place in with_functions or () if not 0 <= place < len(atoms)]:
        raise InputError(f"it has functions on atom {beyond[0] + 1}, and only {len(atoms)} atoms.")
    if with_functions is None:
        with_functions = [place for place, atom in enumerate(atoms) if atom.symbol != NO_ELEMENT]
    real = [place for place, atom in enumerate(atoms) if not atom.is_ghost]
    ghosts = [place for place, atom in enumerate(atoms) if atom.is_ghost and place in with_functions]
    if nameless := [place for place in ghosts if atoms[place].symbol == NO_ELEMENT]:
        raise InputError(f"centre {nameless[0] + 1} has basis functions but no element. A ghost atom needs one.")
    places = real + ghosts
    molecule = build_molecule([atoms[place] for place in places], unit, *state)
    if bare := sorted(set(range(len(atoms))) - set(places)):
        numbers = f"{plural(len(bare), 'centre')} {listed(str(place + 1) for place in bare)}"
        warn("atoms-left-out", f"{name}: Left out, for having no nucleus and no basis functions: {numbers}.")
    if moved := [index for index, place in enumerate(real) if index != place]:
        labels = molecule.labels
        changes = listed(
            f"{real[first] + 1} is {labels[first]}"
            if first == last
            else f"{real[first] + 1} to {real[last] + 1} are {labels[first]} to {labels[last]}"
            for first, last in _runs(moved, real)
        )
        warn("atoms-renumbered", f"{name}: Only real atoms are numbered, so the file's {changes}.")
    return Centres(molecule, places)


def _runs(indices: list[int], places: list[int]) -> list[tuple[int, int]]:
    """Return the first and last of each stretch of atoms that follow one another in the file."""
    starts = [index for index in indices if index == indices[0] or places[index] != places[index - 1] + 1]
    return list(zip(starts, [*(start - 1 for start in starts[1:]), indices[-1]], strict=True))
