from itertools import combinations_with_replacement, product

import numpy as np
import pytest
from decks import H2
from mesomer import InputError, to_pyscf, valence_bond
from mesomer.analyses.vb.decks.deck import parse_xmi
from mesomer.analyses.vb.methods import ci as vbci
from mesomer.analyses.vb.optimisation import optimise_stages, solve_problem
from mesomer.analyses.vb.prepare import set_up
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.table import METHODS
from mesomer.chemistry.nonorthogonal.optimise import Monitor
from mesomer.core.numerics.linear import matrix_power, span
from molecules import WATER, build, diatomic, scrambled
from pyscf import ci, scf
from pyscf.fci import cistring, direct_spin1


def test_h2_equals_xmvb():
    """XMVB 3.2.1, as published in github.com/Usu171/blog."""
    result = solve_problem(parse_xmi(H2.replace("nao=2", "vbcisd nao=2"), "h2"))
    assert result.energy == pytest.approx(-1.16822751, abs=1e-6)
    assert result.weights["chirgwin_coulson"].sum() == pytest.approx(1)


def test_one_closed_shell_structure_on_one_fragment_is_cisd():
    text = "t\n$ctrl\nbasis=6-31g orbtyp=oeo vbcisd ncor=1\n$end\n$str\n1:5\n$end\n$geo\n" + WATER.replace(";", "\n")
    result = solve_problem(parse_xmi(text, "water"))
    cisd = ci.CISD(scf.RHF(result.mol).run(conv_tol=1e-11), frozen=1).run()
    assert result.energy == pytest.approx(cisd.e_tot, abs=3e-6)
    assert result.davidson_correction == pytest.approx((1 - cisd.ci[0] ** 2) * cisd.e_corr, abs=2e-5)


def explicit_energy(reference, rank):
    """Write every excited structure out in the full CI space, by replacing orbitals in its determinants."""
    model, orbitals = reference.model, reference.orbitals
    mol, size = model.mol, model.mol.nao
    to_orthonormal, back = matrix_power(model.overlap, 0.5), matrix_power(model.overlap, -0.5)
    strings = [np.asarray(cistring.gen_occslst(range(size), count)) for count in mol.nelec]
    virtuals = [vbci.fragment_virtuals(model, index, orbitals).T for index in range(len(model.orbitals))]
    vectors = []
    for structure, count in product(model.structures, range(rank + 1)):
        for holes in combinations_with_replacement(structure.orbitals, count):
            for new in product(*(virtuals[hole] for hole in holes)):
                vector = np.zeros([len(table) for table in strings])
                for term in structure.determinants():
                    electrons = np.array(term.alpha + term.beta)
                    for places in product(*(np.flatnonzero(electrons == hole) for hole in holes)):
                        if len(set(places)) == count:
                            columns = orbitals[:, electrons]
                            columns[:, list(places)] = np.reshape(new, (count, size)).T
                            spins = np.split(to_orthonormal @ columns, [len(term.alpha)], axis=1)
                            vector += np.outer(
                                *(np.linalg.det(part[table]) for part, table in zip(spins, strings, strict=True))
                            )
                vectors.append(vector.ravel())
    basis = np.array(vectors).T
    basis = basis @ span(np.eye(len(vectors)), basis.T @ basis, 1e-10)
    repulsion = np.einsum("pqrs,pi,qj,rk,sl->ijkl", mol.intor("int2e"), *[back] * 4, optimize=True)
    operator = direct_spin1.absorb_h1e(back @ scf.hf.get_hcore(mol) @ back, repulsion, size, mol.nelec, 0.5)
    images = np.array(
        [direct_spin1.contract_2e(operator, vector.copy(), size, mol.nelec).ravel() for vector in basis.T]
    )
    return np.linalg.eigvalsh(images @ basis)[0] + mol.energy_nuc()


@pytest.mark.parametrize("method", ["vbcis", "vbcisd"])
@pytest.mark.parametrize("molecule", [diatomic("Li", "H", 1.6), diatomic("Be", "H", 1.3)], ids=["singlet", "doublet"])
def test_the_direct_ci_equals_an_explicit_one(molecule, method):
    problem, integrals = set_up(
        to_pyscf(molecule, "sto-3g" if molecule.unpaired else "3-21g"), Request(method, bond=(1, 2), frozen_core=0)
    )
    reference = optimise_stages(problem, integrals, problem.start, Monitor())[0]
    expected = explicit_energy(reference, METHODS[method].ci_rank)
    assert solve_problem(problem, integrals).energy == pytest.approx(expected, abs=1e-6)


def test_orientation_does_not_matter():
    energies = []
    for seed in (1, 2):
        molecule, order = scrambled(build(WATER), seed)
        energies.append(valence_bond(to_pyscf(molecule, "6-31g"), "vbcisd", bond=np.argsort(order)[:2] + 1).energy)
    assert energies[0] == pytest.approx(energies[1], abs=1e-5)


def test_a_space_too_large_for_the_memory_is_refused_before_any_work(monkeypatch):
    monkeypatch.setattr("mesomer.core.memory.available_memory", lambda: 4e8)
    monkeypatch.setattr("mesomer.analyses.vb.prepare.build_hamiltonian", None)
    with pytest.raises(InputError, match=r"amplitudes.*need about .* GiB.*Freeze more"):
        valence_bond(to_pyscf(diatomic("Cl", "Cl", 2), "cc-pvqz"), "vbcisd", bond=(1, 2))


def test_delocalised_pairs_on_both_sides_do_not_slow_the_iterations():
    peroxide = build("O 0 .73 -.05; O 0 -.73 -.05; H .82 .9 .44; H -.82 -.9 .44")
    steps = []
    valence_bond(to_pyscf(peroxide, "6-31g"), "vbcis", bond=(1, 2), progress=lambda stage, *_: steps.append(stage))
    assert steps.count("vbci") < 40
