"""What every result has: its warnings, and its forms as a dataset, a data frame and a cell of a notebook."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

from mesomer.core.basis.mole import atom_labels, from_pyscf
from mesomer.core.molecule import Molecule
from mesomer.core.notices import Notice, warnings_and_remarks
from mesomer.core.quantities import quantity, reported
from mesomer.outlets.analysis import Analysis

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """A result has a field ``mol``, or else ``molecule`` if it has no basis.

    ``_rows`` is the dimension of its data frame. Its view is found by name, and so is no part of a job's digest.
    """

    _analysis: ClassVar[Analysis]
    _rows: ClassVar[str] = ""

    warnings: list[Notice] = quantity("what casts doubt on it", stored=False, default_factory=list)
    remarks: list[Notice] = quantity("what else is worth knowing", stored=False, default_factory=list, repr=False)

    @reported("the code of each warning", stored=False)
    def warning_codes(self) -> list[str]:
        return [warning.code for warning in self.warnings]

    def to_xarray(self) -> "xr.Dataset":
        """Return the dataset that a study would store, with named dimensions and units."""
        from mesomer.outlets.dataset import dataset_of

        return dataset_of(self, atoms_of(self), [*self.warnings, *self.remarks])

    def to_pandas(self) -> "pd.DataFrame":
        """Return its main table. ``attrs["units"]`` has the unit of each column."""
        from mesomer.outlets.dataset import frame_of

        return frame_of(self.to_xarray(), self._rows)

    def _repr_html_(self) -> str:
        return self._analysis.module("view").VIEW(self).notebook()

    def _with_notices(self, earlier: Sequence[Notice]) -> Self:
        warnings, remarks = warnings_and_remarks([*earlier, *self.warnings, *self.remarks])
        return replace(self, warnings=warnings, remarks=remarks)


def molecule_of(result: Any) -> Molecule:
    return from_pyscf(result.mol) if hasattr(result, "mol") else result.molecule


def atoms_of(result: Any) -> list[str]:
    return atom_labels(result.mol) if hasattr(result, "mol") else result.molecule.labels
