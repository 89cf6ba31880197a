import json

import numpy as np
import pytest
from mesomer import CalculationError, InputError, project, to_pyscf, valence_bond
from mesomer.analyses.project import ANALYSIS, ProjectOptions
from mesomer.analyses.project.huckel import huckel_projection
from mesomer.analyses.project.orbitals import active_structures
from mesomer.analyses.project.projector import solve_projection
from mesomer.analyses.project.solve import active_layout, project_states, request_of
from mesomer.chemistry.ci.determinants import DeterminantSpace, ras_determinants
from mesomer.chemistry.mo.meanfield import mean_field
from mesomer.chemistry.mo.rasscf import Partition, rasscf
from mesomer.chemistry.mo.spaces import irrep_number, symmetry_partition
from mesomer.chemistry.mo.state import states_of
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from mesomer.core.locations import CONFIG
from mesomer.outlets.subject import Subject
from molecules import ALLYL, ETHENE, OZONE, WATER, build, scrambled, xyz
from pyscf import fci, mcscf, scf


def casscf_of(atoms, size, electrons, charge=0, basis="3-21g"):
    return mcscf.CASSCF(scf.RHF(to_pyscf(build(atoms, charge), basis)).run(), size, electrons)


def test_the_determinant_hamiltonian_equals_pyscfs_full_ci():
    field = scf.RHF(to_pyscf(build(WATER, 1), "sto-3g")).run()
    orbitals = field.mo_coeff
    space = DeterminantSpace(7, ras_determinants([0, 7, 0], 5, 4, 0, 0))
    repulsion = np.einsum("pqrs,pi,qj,rk,sl->ijkl", field.mol.intor("int2e"), *[orbitals] * 4, optimize=True)
    hamiltonian = space.hamiltonian(orbitals.T @ field.get_hcore() @ orbitals, repulsion).toarray()
    assert np.linalg.eigvalsh(hamiltonian)[0] + field.energy_nuc() == pytest.approx(fci.FCI(field).kernel()[0])
    assert space.spin_adapted(1).shape[1] == 490


def test_an_unrestricted_ras_is_casscf():
    casscf = casscf_of(ETHENE, 4, 4).run(conv_tol=1e-10)
    start = Partition(
        casscf.mo_coeff @ np.linalg.qr(np.eye(26) + 0.01 * np.random.default_rng(0).normal(size=(26, 26)))[0],
        (6, 1, 2, 1),
        np.zeros(26, int),
    )
    integrals = build_hamiltonian(casscf.mol)
    assert rasscf(integrals, start, holes=2, particles=2).states[0].energy == pytest.approx(casscf.e_tot, abs=1e-6)


def test_symmetry_picks_the_state_and_newton_finds_the_same_minimum():
    casscf = casscf_of(ETHENE, 2, 2, basis="sto-3g")
    integrals = build_hamiltonian(casscf.mol)
    start = symmetry_partition(
        integrals, mean_field(integrals), "D2h", [{"Ag": 3, "B1u": 2, "B2u": 1, "B3g": 1}, {}, {"B3u": 1, "B2g": 1}, {}]
    )
    energies = [
        rasscf(integrals, start, irrep=irrep_number("D2h", "B1u"), saddle=saddle).states[0].energy
        for saddle in (False, True)
    ]
    assert energies == pytest.approx([casscf.fix_spin_(ss=0, shift=1).state_specific_(1).run().e_tot] * 2, abs=1e-6)


@pytest.mark.parametrize(("atoms", "size", "electrons"), [(OZONE, 4, 4), (ALLYL, 3, 3)])
def test_all_structures_on_the_active_orbitals_have_a_trust_factor_of_one(atoms, size, electrons):
    """The roots include triplets with M_S = 0, or a quartet."""
    casscf = casscf_of(atoms, size, electrons, basis="sto-3g").state_average_([1 / 3] * 3).run()
    for result, energy in zip(project(casscf, "active"), casscf.e_states, strict=True):
        assert (result.tau, result.energy, result.eigenvalue) == pytest.approx((1, energy, energy), abs=1e-6)


def test_hartree_fock_of_a_bond_is_half_ionic_and_determinants_regroup():
    field = scf.RHF(to_pyscf(build(ETHENE), "sto-3g")).run()
    (result,) = project(field)
    assert result.weights["chirgwin_coulson"] == pytest.approx([0.5, 0.25, 0.25], abs=1e-5)
    integrals = build_hamiltonian(field.mol)
    (split,) = project_states(
        states_of(field), active_structures(*active_layout(integrals, request_of(None))).determinants(), integrals
    )
    coefficients, weights = split.regroup([[1, 2], [3], [4]])
    assert (*coefficients, *weights) == pytest.approx((*result.coefficients, 0.5, 0.25, 0.25), abs=1e-5)


def test_a_lewis_pair_with_its_own_orbitals_is_hartree_fock():
    (result,) = project(scf.RHF(to_pyscf(build(ETHENE), "3-21g")).run(), structures="1=2")
    assert result.tau == pytest.approx(1, abs=1e-6)


def test_structures_with_their_own_orbitals_and_mismatches():
    casscf = casscf_of(ETHENE, 2, 2).run()
    assert project(casscf, valence_bond(casscf.mol, "d-bovb", pi=True))[0].tau > 0.995
    for molecule, basis, message in [
        (build(ETHENE), "6-31g", "different bases"),
        (build(ETHENE.replace(".6695", ".68")), "3-21g", "different geometries"),
        (build(ETHENE, 1), "3-21g", "8 α and 8 β electrons"),
    ]:
        with pytest.raises(InputError, match=message):
            project(casscf, valence_bond(to_pyscf(molecule, basis), pi=True))
    casscf.converged = False
    with pytest.raises(CalculationError, match="not converged"):
        project(casscf)


def test_nearly_dependent_structures_stay_small_and_warn():
    coefficients, _, warnings = solve_projection(np.array([[1, 1 - 1e-9], [1 - 1e-9, 1]]), np.array([0.9, 0.90001]))
    assert coefficients == pytest.approx([0.5, 0.5])
    assert warnings[0].code == "dependent-structures"


def test_orientation_and_order_do_not_matter():
    one, other = (
        ANALYSIS.run(
            Subject(to_pyscf(scrambled(build(ALLYL), seed)[0], "sto-3g")), ProjectOptions(pi=(), states=2)
        ).states
        for seed in (1, 2)
    )
    assert [result.tau for result in one] == pytest.approx([result.tau for result in other], abs=1e-5)


def test_huckel_allyl_has_its_closed_form():
    overlap = (1 / 2 + 1 / np.sqrt(2)) ** 2 / 2
    assert huckel_projection(build(ALLYL, 1)).tau == pytest.approx(2 * overlap / np.sqrt(2 + 2 / 4))


def test_benzenes_first_excited_state_is_the_kekule_structures_out_of_phase(command):
    status, output, _ = command(
        "project", CONFIG / "geometries/benzene.xyz", "--pi", "--states", 2, "--basis", "sto-3g", "--json"
    )
    data = json.loads(output)
    kekule = [data["structures"].index(text) for text in ("C1-C2 C3-C4 C5-C6", "C1-C6 C2-C3 C4-C5")]
    ground, excited = (np.array(state["coefficients"])[kekule] for state in data["states"])
    assert (status, ground[1] / ground[0], excited[1] / excited[0]) == pytest.approx((0, 1, -1), abs=1e-3)
    assert min(state["tau"] for state in data["states"]) > 0.99


def test_a_low_trust_factor_is_a_warning(command, write):
    status, _, error = command(
        "project", write("a.xyz", xyz(ALLYL)), "--pi", "--charge", 1, "--basis", "sto-3g", "--structures", "1:; 3:"
    )
    assert status == 0
    assert "trust factor is only" in error
