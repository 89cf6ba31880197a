"""The result that a Python caller gets: a solution that can also show itself."""

from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Self

from mesomer.analyses.vb.solution import NotConvergedError, Solution
from mesomer.core.notices import note_doubts

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


# A study's jobs stop at the Solution, so that a change to a drawing or a page does not run them again.
class VBResult(Solution):
    __doc__ = Solution.__doc__

    @classmethod
    def _of(cls, solution: Solution) -> Self:
        return cls(**{field.name: getattr(solution, field.name) for field in fields(solution)})

    def to_xarray(self) -> "xr.Dataset":
        """Return the dataset that a study would store, with named dimensions and units."""
        from mesomer.analyses.vb.presentation.dataset import vb_dataset

        return vb_dataset(self)

    def to_pandas(self) -> "pd.DataFrame":
        """Return a row for each structure, with its label, coefficient and weights."""
        data = self.to_xarray()
        return data[[name for name in data if data[name].dims == ("structure",)]].to_dataframe()

    def _repr_html_(self) -> str:
        from mesomer.analyses.vb.presentation.page import notebook_view

        return notebook_view(self)


def delivered(solve: Callable[[], Solution], notes: Sequence[str] = ()) -> VBResult:
    """Return a solution as a result, with its warnings raised. ``notes`` are the reader's, which came before."""
    try:
        solution = solve()
    except NotConvergedError as error:
        error.result = VBResult._of(error.result)
        raise
    note_doubts(solution.warnings)
    return replace(VBResult._of(solution), warnings=[*notes, *solution.warnings])
