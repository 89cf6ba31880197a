"""Every name of a functional is either evaluated as its authors define it, or refused."""

import numpy as np
import pytest
from mesomer import InputError, resonance, to_pyscf
from mesomer.chemistry.mo.functionals import read_functional
from molecules import WATER, build
from pyscf.dft import libxc

# A density, its gradient and its kinetic energy density.
POINT = np.array([[0.3], [0.1], [0.05], [0.02], [0.5]])
# By their papers, these have a part that is not in Libxc, or no energy.
INCOMPLETE = "wb97x_d wb97x_d3 b97_d b97_3c oblyp_d ssb_d cf22d coach beefvdw vcml_rvv10 lb tb09 lcy_pbe"


def accepted(name):
    try:
        return read_functional(name)
    except InputError:
        return None


def test_every_listed_name_is_its_own_functional_or_is_refused():
    listed = libxc.available_libxc_functionals()
    incomplete = {listed[name] for name in listed if name.lower().endswith(tuple(f"_{w}" for w in INCOMPLETE.split()))}
    usable = {name: found for name in {*listed, *libxc.XC_CODES, *libxc.XC_ALIAS} if (found := accepted(name))}
    assert len(usable) > 600 and len(incomplete) >= len(INCOMPLETE.split())
    for name, description in usable.items():
        parts = libxc.parse_xc(description)[1]
        assert incomplete.isdisjoint(number for number, _ in parts), name
        if name in listed:
            assert parts == ((listed[name], 1),), name
        assert libxc.parse_xc(accepted(name.replace("_", "-"))) == libxc.parse_xc(description), name
        rows = {"LDA": 1, "GGA": 4, "MGGA": 5}[libxc.xc_type(description)]
        assert np.isfinite(libxc.eval_xc_eff(description, POINT[:rows], spin=0)).all(), name
        assert np.isfinite(libxc.rsh_coeff(description)).all(), name


@pytest.mark.parametrize("name", ["wB97XD", "B97D", "wb97xd3", "b973c", "wb97x-d", "b3lyp-d3(bj)", "APFD", ".5*wb97xd"])
def test_a_functional_that_needs_dispersion_is_refused_in_any_spelling(name):
    with pytest.raises(InputError, match="dispersion"):
        read_functional(name)


@pytest.mark.parametrize(
    "name", ["wb97x-2", "b3lyp-1", "gga_x_lb", "gga_k_tfvw", "lda_x_2d", ",lyp", "402", "b2plyp", ""]
)
def test_what_is_no_whole_functional_is_refused(name):
    assert accepted(name) is None


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("pbe0-13", "hyb_gga_xc_pbe0_13"),
        ("lda", "lda_x,lda_c_vwn"),
        ("PBEPBE", "gga_x_pbe,gga_c_pbe"),
        ("TPSSTPSS", "mgga_x_tpss,mgga_c_tpss"),
        ("HSEH1PBE", "hyb_gga_xc_hse06"),
        ("lc-wpbe", "hyb_gga_xc_lc_wpbe"),
        ("ub3lyp", "hyb_gga_xc_b3lyp"),
        ("rpbe", "gga_x_rpbe,gga_c_pbe"),
        ("M06-2X", "hyb_mgga_x_m06_2x,mgga_c_m06_2x"),
        ("1.1*b88-0.1*slater,lyp", "1.1*gga_x_b88-0.1*lda_x,gga_c_lyp"),
    ],
)
def test_a_name_means_what_a_chemist_means(name, meant):
    assert libxc.parse_xc(read_functional(name)) == libxc.parse_xc(meant)


def test_exchange_alone_is_pointed_out():
    mol = to_pyscf(build(WATER), "sto-3g")
    assert [resonance(mol, functional=name).warning_codes for name in ("slater", "lda")] == [["no-correlation"], []]
