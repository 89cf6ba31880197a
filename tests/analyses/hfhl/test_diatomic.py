"""Heitler-London functions from atomic terms, the Coulomb hole, and smooth curves."""

import numpy as np
import pytest
from mesomer import CalculationError, InputError, to_pyscf
from mesomer.analyses.hfhl.curve import smooth_curve
from mesomer.analyses.hfhl.functions import heitler_london
from mesomer.analyses.hfhl.hfhl import METHODS, HartreeFockHeitlerLondon, energy_of, spherical_atom
from mesomer.analyses.hfhl.hole import CoulombHole, calibrate
from mesomer.analyses.hfhl.terms import read_configuration, read_state, read_term
from mesomer.chemistry.nonorthogonal.optimise import Monitor, optimise
from mesomer.chemistry.nonorthogonal.structures import sort_with_sign
from mesomer.core.integrals.axial import axial_hamiltonian
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from molecules import build, diatomic
from pyscf import fci, gto, scf
from scipy.integrate import quad
from scipy.linalg import expm

CORE = "1sg2 1su2 2sg2 2su2 "
CASES = [
    ("B", ["B 2P 2s2 2p1", "B 4P 2s1 2p2"], "3Sigma_g-"),
    ("C", ["C 3P 2s2 2p2", "C 1D 2s2 2p2"], "3Pi_u"),
    ("N", ["N 4S 2s2 2p3", "N 2D 2s2 2p3"], "1Sigma_g+"),
    ("O", ["O 3P 2s2 2p4", "O 1D 2s2 2p4"], "3Sigma_g-"),
    ("O", ["O 3P 2s2 2p4"], "1Delta_g"),
    ("F", ["F 2P 2s2 2p5"], "3Sigma_u+"),
]


def coupled(symbol, states, term):
    return heitler_london([symbol] * 2, 0, [read_state(text) for text in states], read_term(term, True))


def fci_vector(structure, size):
    determinants = list(structure.determinants())
    counts = tuple(len(string) for string in determinants[0][1:])
    vector = np.zeros([fci.cistring.num_strings(size, count) for count in counts])
    for coefficient, *strings in determinants:
        place = tuple(fci.cistring.str2addr(size, len(s), sum(1 << i for i in s)) for s in strings)
        vector[place] += coefficient * np.prod([sort_with_sign(s)[1] for s in strings])
    return vector / np.linalg.norm(vector), counts


@pytest.mark.parametrize(("symbol", "states", "term"), CASES)
def test_each_function_has_the_symmetry_of_its_term(symbol, states, term):
    found, wanted, angle = coupled(symbol, states, term), read_term(term, True), 0.4
    functions, size = list(found.functions), len(found.functions)
    generator, inversion = np.zeros((2, size, size))
    for index, function in enumerate(functions):
        inversion[functions.index(function._replace(owner=1 - function.owner)), index] = -1 if function.axis else 1
        if function.axis == "x":
            generator[index, index + 1], generator[index + 1, index] = angle, -angle
    mirror = np.diag([-1.0 if function.axis == "y" else 1.0 for function in functions])
    characters = [np.cos(wanted.projection * angle), wanted.parity, wanted.reflection or 1]
    for structure in found.structures:
        vector, counts = fci_vector(structure, size)
        assert fci.spin_square(vector, size, counts)[1] == pytest.approx(wanted.unpaired + 1)
        images = [fci.addons.transform_ci(vector, counts, u) for u in (expm(generator), inversion, mirror)]
        assert [np.vdot(vector, image) for image in images] == pytest.approx(characters)


@pytest.mark.parametrize(("symbol", "states", "term"), CASES)
def test_each_function_dissociates_to_its_atoms(symbol, states, term):
    # In a minimal basis the orbitals cannot leave spherical symmetry.
    wanted, ground = read_term(term, True), read_state(states[0])
    mol = to_pyscf(diatomic(symbol, symbol, 30, 0, wanted.unpaired + 1), "sto-3g")
    found = HartreeFockHeitlerLondon(mol, coupled(symbol, states, term), wanted, None).solve(
        build_hamiltonian(mol), ["hl"]
    )
    atom = scf.ROHF(to_pyscf(build(f"{symbol} 0 0 0", 0, ground.unpaired + 1), "sto-3g")).run(verbose=0)
    assert energy_of(found["hl"]) == pytest.approx(2 * atom.e_tot, abs=2e-4)


@pytest.mark.parametrize(
    ("states", "term", "reason"),
    [
        (["N 4S 2s2 2p3"], "1Pi_g", "Λ = 1"),
        (["N 4S 2s2 2p3"], "3Sigma_g+", "only as u"),
        (["N 4S 2s2 2p3"], "1Sigma_g-", "all \\+"),
        (["N 2D 2s2 2p3"], "5Sigma_g+", "spins"),
        (["N 4P 2s2 2p3"], "1Sigma_g+", "Pauli"),
    ],
)
def test_a_forbidden_pair_is_refused_with_the_reason(states, term, reason):
    with pytest.raises(InputError, match=reason):
        coupled("N", states, term)


def test_the_levels_descend_from_pyscf_s_hartree_fock():
    term, mol = read_term("3Sigma_g-", True), to_pyscf(diatomic("O", "O", 1.21, 0, 3), "6-31g")
    configuration = read_configuration(CORE + "3sg2 1pu4 1pg2", True)
    solver = HartreeFockHeitlerLondon(mol, coupled("O", ["O 3P 2s2 2p4"], "3Sigma_g-"), term, configuration)
    energy = {level: energy_of(found) for level, found in solver.solve(build_hamiltonian(mol), METHODS).items()}
    assert energy["hf"] == pytest.approx(scf.ROHF(mol).run(verbose=0).e_tot, abs=1e-6)
    assert energy["hf*-hl"] < energy["hf-hl"] < min(energy["hf"], energy["hl"])


def test_a_freed_determinant_leaves_the_plateau_that_it_starts_on():
    term, mol = read_term("1Sigma_g+", True), to_pyscf(diatomic("Be", "Be", 2.45), "aug-cc-pvdz")
    functions, integrals = coupled("Be", ["Be 1S 2s2"], "1Sigma_g+"), build_hamiltonian(mol)
    found = HartreeFockHeitlerLondon(mol, functions, term, read_configuration(CORE, True)).solve(integrals, METHODS)
    tight = optimise(found["hf*-hl"].model, integrals, found["hf-hl"].orbitals, Monitor(), "HF-HL", 1e-5)
    assert energy_of(tight) < energy_of(found["hf-hl"]) - 2e-4
    assert energy_of(found["hf*-hl"]) == pytest.approx(energy_of(tight), abs=1e-6)


@pytest.mark.parametrize(("alpha", "distance"), [(0.5, 1.0), (20.0, 0.01), (300.0, 0.7)])
def test_the_hole_integrals_match_quadrature(alpha, distance):
    mol = gto.M(atom=[("He", (0, 0, z)) for z in (0, distance)], unit="bohr", basis={"He": [[0, [0.9, 1]]]}, verbose=0)
    factors = CoulombHole(axial_hamiltonian(mol), alpha).repulsion.factors

    def integrand(r):
        # The separation of two electrons in equal Gaussians is itself a Gaussian, about the distance of the centres.
        shell = np.exp(-0.9 * (r - distance) ** 2) - np.exp(-0.9 * (r + distance) ** 2)
        return np.sqrt(0.9 / np.pi) * shell / distance * np.exp(-alpha * r**2)

    assert factors[0, :, 0] @ factors[1, :, 1] == pytest.approx(quad(integrand, 0, 8 / np.sqrt(alpha))[0], rel=1e-3)


def test_the_calibrated_hole_gives_the_atom_its_exact_energy():
    atom = spherical_atom(to_pyscf(build("He 0 0 0"), "6-31g"), [read_state("He 1S 1s2")])
    hole = CoulombHole(axial_hamiltonian(atom.model.mol), calibrate(atom, -2.9037)).energy(atom)
    assert energy_of(atom) + hole == pytest.approx(-2.9037, abs=1e-5)


def test_a_jump_is_repaired_or_refused():
    distances = np.geomspace(2, 40, 30)

    def clinging(index, start):
        upper = index < 15 and (start is None or start[1])
        return -1 / distances[index] + 0.05 * upper, upper

    curve = smooth_curve(distances, 3, clinging, lambda point: {"e": point[0]})
    assert [energy for energy, _ in curve] == pytest.approx(-1 / distances)
    with pytest.raises(CalculationError, match="jump"):
        smooth_curve(distances, 3, lambda index, _: 0.05 * (index < 15), lambda energy: {"e": energy})


def test_joint_optimisation_lies_between_the_plain_mixture_and_full_ci():
    mol, term = to_pyscf(diatomic("H", "H", 0.74), "cc-pvdz"), read_term("1Sigma_g+", True)
    functions, configuration = coupled("H", ["H 2S 1s1"], "1Sigma_g+"), read_configuration("1sg2", True)
    solvers = (HartreeFockHeitlerLondon(mol, functions, term, configuration, jointly) for jointly in (False, True))
    apart, joint = (energy_of(solver.solve(build_hamiltonian(mol), ["hf-hl"])["hf-hl"]) for solver in solvers)
    assert fci.FCI(scf.RHF(mol).run()).kernel()[0] < joint < apart - 1e-5


def test_far_apart_the_lowest_of_several_degenerate_states_is_found():
    # With its hole along the axis, each atom can relax as PySCF's ROHF atom does.
    mol, term = to_pyscf(diatomic("F", "F", 20), "cc-pvdz"), read_term("1Sigma_g+", True)
    solver = HartreeFockHeitlerLondon(mol, coupled("F", ["F 2P 2s2 2p5"], "1Sigma_g+"), term, None)
    atom = scf.ROHF(to_pyscf(build("F 0 0 0"), "cc-pvdz")).kernel()
    assert energy_of(solver.solve(axial_hamiltonian(mol), ["hl"])["hl"]) == pytest.approx(2 * atom, abs=1e-4)
