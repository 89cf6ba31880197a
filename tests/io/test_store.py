import numpy as np
import pytest
import xarray as xr
from mesomer.core.errors import InputError
from mesomer.io import store
from mesomer.io.atomic import atomic
from mesomer.studies.collect import collect


def case(atoms, values):
    return xr.Dataset({"q": store.variable("atom", values, "e", "charge")}, {"atom": store.labels("atom", atoms)})


def test_cases_of_different_sizes_and_failures_stack_and_survive_the_file(tmp_path):
    cases = [
        case(["O1", "H2"], [1.0, 2.0]),
        xr.Dataset(attrs={"error": "no"}),
        case(["H2", "H3"], [3.0, 4.0]),
    ]
    store.write(collect([("basis", ["a", "é", "c"])], [{}] * 3, cases), tmp_path / "c.nc")
    data = store.read(tmp_path / "c.nc")
    np.testing.assert_equal(data.q.values, [[1, 2, np.nan], [np.nan] * 3, [np.nan, 3, 4]])
    assert data.error.sel(basis="é") == "no"
    assert data.attrs["format_version"] == 1


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    (tmp_path / "f").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic(tmp_path / "f") as temporary:
        temporary.write_text("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_newer_format_is_refused(tmp_path):
    xr.Dataset(attrs={"format_version": 99}).to_netcdf(tmp_path / "n.nc", engine="h5netcdf")
    with pytest.raises(InputError, match="format version 99"):
        store.read(tmp_path / "n.nc")
