"""How a result is shown. A view says what is special to its analysis, and the rest is the same for all."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from mesomer.chemistry.drawing.style import DEFAULT_STYLE, Style
from mesomer.core.citations import Sentence
from mesomer.outlets.result import Result, atoms_of, molecule_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from mesomer.chemistry.mo.properties import Properties
    from mesomer.chemistry.mo.relaxation import Relaxed
    from mesomer.core.arrays import Matrix

R = TypeVar("R", bound=Result)


class View(Generic[R]):
    """``options``, ``source``, ``basis`` and the drawing's ``style`` are as the user gave them. A notebook has none.

    The ``template`` extends page.html, which by itself shows the result's data frame.
    """

    template = "page.html"

    def __init__(
        self, result: R, options: Any = None, source: str = "", basis: str = "", style: Style = DEFAULT_STYLE
    ) -> None:
        self.style = style
        self.result, self.options, self.source, self.basis = result, options, source, basis
        self.molecule, self.atoms = molecule_of(result), atoms_of(result)

    def title(self) -> str:
        raise NotImplementedError

    def text(self) -> Iterator[str]:
        """Yield the lines that the command prints."""
        raise NotImplementedError

    def sentences(self) -> Iterator[Sentence]:
        """Yield the paragraph of methods."""
        raise NotImplementedError

    def summary(self) -> str:
        """Return the line that a notebook shows."""
        return self.title()

    def facts(self) -> Iterable[tuple[str, str]]:
        """Return the rows at the top of the page, after those of the input."""
        return ()

    @staticmethod
    def check_drawing(options: Any) -> None:
        """Refuse, before any work, options that give nothing to draw."""

    def drawing(self) -> "Figure | None":
        return None

    def properties(self) -> dict[str, "Properties"]:
        """Return those of each state, under words that say which it is."""
        return {}

    def sites(self) -> list[str]:
        """Return the names of the active orbitals, whose overlaps are among the properties."""
        return []

    def gradients(self) -> dict[str, "Matrix"]:
        return {}

    def minima(self) -> list["Relaxed"]:
        return []

    def draw(self, path: Path) -> None:
        from mesomer.chemistry.drawing.structures import save

        if figure := self.drawing():
            save(figure, path)

    def report(self, path: Path) -> None:
        from mesomer.outlets.page import render

        path.write_text(render(self, self.template), encoding="utf-8", errors="replace")

    def notebook(self) -> str:
        from mesomer.outlets.page import render

        return render(self, "notebook.html")
