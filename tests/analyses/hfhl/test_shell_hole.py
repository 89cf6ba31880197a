"""The Coulomb hole whose range follows the shell, against quadrature on PySCF's grid."""

import numpy as np
import pytest
from mesomer import InputError, to_pyscf
from mesomer.analyses.hfhl.functions import heitler_london
from mesomer.analyses.hfhl.hfhl import HartreeFockHeitlerLondon
from mesomer.analyses.hfhl.shell_hole import ShellHole
from mesomer.analyses.hfhl.terms import read_configuration, read_state, read_term
from mesomer.core.integrals.axial import axial_hamiltonian
from mesomer.runner.requests import study_request
from mesomer.studies.methods.hfhl.tasks import atom, hfhl
from molecules import diatomic
from pyscf import dft, scf


def levels(symbols, distance, states, term, configuration):
    wanted, homonuclear = read_term(term, symbols[0] == symbols[1]), symbols[0] == symbols[1]
    mol = to_pyscf(diatomic(*symbols, distance, 0, wanted.unpaired + 1), "6-31g")
    functions = heitler_london(symbols, 0, [read_state(text) for text in states], wanted)
    integrals, grid = axial_hamiltonian(mol), dft.Grids(mol).build()
    solver = HartreeFockHeitlerLondon(mol, functions, wanted, read_configuration(configuration, homonuclear))
    return (
        solver.solve(integrals, ["hf-hl"]),
        ShellHole(integrals, 50),
        grid.weights,
        mol.eval_gto("GTOval", grid.coords),
    )


def test_a_determinant_s_pair_density_is_the_product_of_its_spin_densities():
    found, hole, weights, values = levels("NH", 1.04, ["N 4S 2s2 2p3", "H 2S 1s1"], "3Sigma-", "1s2 2s2 3s2 1p2")
    up, down = (np.sum(values @ part * values, axis=1) for part in scf.ROHF(found["hf"].model.mol).run().make_rdm1())
    expected = -2 * np.pi / 50 * weights @ (up * down / (up + down + 1e-30))
    assert hole.energy(found["hf"]) == pytest.approx(expected, abs=1e-5)


def test_a_mixture_of_two_electrons_has_the_square_of_its_wave_function():
    found, hole, weights, values = levels("HH", 1.0, ["H 2S 1s1"], "1Sigma_g+", "1sg2")
    mixture, overlap = found["hf-hl"], found["hf-hl"].model.overlap
    a, b, g = mixture.orbitals.T
    parts = [np.outer(a, b) + np.outer(b, a), np.outer(g, g)]
    parts = [part / np.sqrt(np.vdot(part, overlap @ part @ overlap)) for part in parts]
    sign = np.sign(np.vdot(parts[0], overlap @ parts[1] @ overlap) * mixture.evaluation.overlap[0, 1])
    psi = np.tensordot(mixture.evaluation.states[:, 0] * [1, sign], parts, 1)
    on_top, density = (np.sum(values @ matrix * values, axis=1) for matrix in (psi, 2 * psi @ overlap @ psi))
    assert hole.energy(mixture) == pytest.approx(-2 * np.pi / 50 * weights @ (on_top**2 / (density + 1e-30)), abs=1e-5)


def test_far_apart_the_calibrated_hole_gives_the_exact_atoms():
    nitrogen = atom(["N 4S 2s2 2p3"], "6-31g", -54.5893, "shell")
    molecule, settings = diatomic("N", "N", 15).to_dict(), ("hl", "1Sigma_g+", ["N 4S 2s2 2p3"], None, False)
    result = hfhl(molecule, None, "6-31g", None, *settings, [nitrogen] * 2, nitrogen, "most-bonds")
    assert (result.energy + result.hole).item() == pytest.approx(2 * -54.5893, abs=1e-4)


@pytest.mark.parametrize("case", ["atomic-hl, molecule: {atoms: H 0 0 0; H 0 0 1}, term: 1Sigma_g+", "atom"])
def test_a_range_without_a_hole_is_refused(case, write):
    with pytest.raises(InputError, match='"hole_range" needs'):
        study_request(
            write("s.yaml", f"calculations: {{c: {{method: {case}, states: [H 2S 1s1], hole_range: shell}}}}")
        )
