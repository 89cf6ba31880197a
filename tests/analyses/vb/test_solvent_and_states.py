"""Solvent and state averaging, against PySCF's CASSCF."""

import numpy as np
import pytest
from mesomer import InputError, to_pyscf, valence_bond
from mesomer.analyses.vb.path import solve_path
from mesomer.analyses.vb.request import Request
from mesomer.core.integrals.solvent import _OTHER_NAMES, read_solvent
from molecules import WATER, build, diatomic
from pyscf import mcscf, scf
from pyscf.solvent import pcm

LIH = to_pyscf(diatomic("Li", "H", 1.6), "6-31g")


def solvated(mol, solvent="water"):
    return scf.RHF(mol).PCM(pcm.PCM(mol, solvent).set(method="IEF-PCM")).run()


def test_unconfined_orbitals_in_water_are_pyscfs_casscf():
    result, field = valence_bond(LIH, "gvb", bond=(1, 2), solvent="Water"), solvated(LIH)
    casscf = mcscf.CASSCF(field, 2, 2).PCM(field.with_solvent).run()
    assert result.energy == pytest.approx(casscf.e_tot, abs=2e-7)
    assert result.mean_field_energy == pytest.approx(field.e_tot, abs=1e-7)
    assert result.properties.dipole == pytest.approx(scf.hf.dip_moment(LIH, casscf.make_rdm1(), verbose=0), abs=5e-3)


def test_one_structure_of_an_open_shell_ion_in_a_solvent_is_rohf():
    mol = to_pyscf(build(WATER, charge=1), "6-31g*", cartesian=True)
    result = valence_bond(mol, "gvb", active="1.", solvent="acetonitrile")
    assert result.energy == pytest.approx(solvated(mol, "acetonitrile").e_tot, abs=2e-7)


@pytest.mark.parametrize("method", ["vbscf", "l-bovb"])
def test_a_salt_parts_into_ions_in_water_and_into_atoms_without(method):
    mols = [to_pyscf(diatomic("Li", "F", length), "6-31g") for length in (1.6, 9)]
    wet, dry = (
        valence_bond(mols[1], method, bond=(1, 2), solvent=medium, diabatic=[[1]]) for medium in ("water", "gas")
    )
    assert wet.energy == pytest.approx(solvated(mols[1]).e_tot, abs=1e-5)
    assert wet.properties.mulliken_charges == pytest.approx([1, -1], abs=1e-3)
    assert dry.properties.mulliken_charges == pytest.approx([0, 0], abs=1e-3)
    # The atoms have surface charges of their own, which are few.
    assert 0 < dry.diabatic_energies[1,] - wet.diabatic_energies[1,] < 0.01
    assert dict(solve_path(mols, Request(method, bond=(1, 2), solvent="water")))[1].energy == pytest.approx(
        wet.energy, abs=1e-6
    )


def test_an_average_with_unconfined_orbitals_is_pyscfs():
    mol = to_pyscf(diatomic("Li", "H", 3.5), "6-31g")
    result = valence_bond(mol, "gvb", bond=(1, 2), structures="all", states=2)
    casscf = mcscf.CASSCF(scf.RHF(mol).run(), 2, 2).fix_spin_(ss=0).state_average_([0.5, 0.5]).run(conv_tol=1e-10)
    assert [state.energy for state in result.states] == pytest.approx(casscf.e_states, abs=2e-5)
    assert result.energy == pytest.approx(casscf.e_tot, abs=1e-6)


def test_the_two_states_of_lif_trade_places():
    near, far = (
        valence_bond(to_pyscf(diatomic("Li", "F", r), "6-31g"), "l-bovb", bond=(1, 2), states=2) for r in (2, 6)
    )
    charges = [[state.properties.mulliken_charges[0] for state in result.states] for result in (near, far)]
    assert np.round(charges).tolist() == [[1, 0], [0, 1]]
    assert far.to_xarray().state_weights.sel(structure=1).values == pytest.approx([1, 0], abs=0.01)


def test_degenerate_states_of_an_average_are_pointed_out():
    result = valence_bond(to_pyscf(diatomic("O", "O", 1.2), "sto-3g"), active="pi2", states=2)
    assert any(w.code == "degenerate-state" and "0 and 1" in w for w in result.warnings)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "vbcisd", "solvent": "water"}, '"solvent" is a setting of .* not of vbcisd'),
        ({"method": "vb-pdft", "solvent": 4}, '"solvent" is a setting of .* not of vb-pdft'),
        ({"solvent": "watre"}, 'Did you mean "water"'),
        ({"solvent": 0.5}, "above 1"),
        ({"solvent": "water", "states": 2}, "no average"),
        ({"solvent": "water", "root": 1}, "no other root"),
        ({"method": "vbpt2", "states": 2}, '"states" is a setting of .* not of vbpt2'),
        ({"states": 2, "root": 1}, "one of the two"),
        ({"states": 4}, "4 states need more structures"),
        ({"states": 0}, "from 1 to 100"),
    ],
)
def test_what_cannot_be_honoured_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        valence_bond(LIH, bond=(1, 2), **options)


def test_a_ghost_in_a_solvent_is_refused():
    with pytest.raises(InputError, match="ghost"):
        valence_bond(to_pyscf(build("H 0 0 0; H 0 0 0.7; H-Bq 0 0 3"), "6-31g"), bond=(1, 2), solvent="water")


def test_a_solvent_s_formula_or_abbreviation_names_it():
    assert read_solvent("CH2Cl2") == read_solvent("dichloromethane")
    assert {read_solvent(word).name for word in _OTHER_NAMES} == set(_OTHER_NAMES.values())
