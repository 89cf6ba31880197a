from dataclasses import replace

import basis_set_exchange as exchange
import numpy as np
import pytest
from mesomer import InputError, qeq, to_pyscf, valence_bond
from mesomer.chemistry.mo.stationary_points import optimise
from mesomer.core.basis.mole import from_pyscf, moved
from mesomer.core.integrals.hamiltonian import build_hamiltonian, hamiltonian_memory
from mesomer.core.memory import TooLargeError, available_memory
from mesomer.core.molecule import Molecule
from mesomer.runner.requests import study_request
from molecules import WATER, build, diatomic
from pyscf import gto, scf

HI = diatomic("H", "I", 1.61)


def energy(mol):
    return scf.RHF(mol).kernel()


@pytest.mark.parametrize(
    ("atoms", "basis", "expected"),
    [
        (("Br", "Br", 2.281), "aug-cc-pvdz-pp", -830.974414),
        (("F", "F", 1.412), "sbkjc", -47.580036),
        (("H", "Cl", 1.275), "ccecp-cc-pvdz", -15.320148),
    ],
)
def test_a_bond_in_a_valence_basis(atoms, basis, expected):
    """The values are those of a Mole that was given its ecp by name."""
    assert valence_bond(to_pyscf(diatomic(*atoms), basis), bond=(1, 2)).energy == pytest.approx(expected, abs=5e-6)


def test_a_mole_without_its_potential_is_refused():
    with pytest.raises(InputError, match="basis of F cannot hold its 1s"):
        valence_bond(gto.M(atom="F 0 0 0; F 0 0 1.4", basis="sbkjc", verbose=0), bond=(1, 2))


@pytest.mark.parametrize(("basis", "cartesian"), [("3-21g", False), ("3-21g", True), ("lanl2dz", False)])
def test_density_fitting_suits_iodine(basis, cartesian):
    field = scf.RHF(to_pyscf(HI, basis, cartesian)).run()
    fitted, density = build_hamiltonian(field.mol, True), field.make_rdm1()
    found = fitted.constant + np.vdot(fitted.core + fitted.fock(density), density) / 2
    assert found == pytest.approx(field.e_tot, abs=2e-3)


def test_each_element_can_have_its_own_basis():
    by_element = {"H": "sto-3g", "I": "lanl2dz"}
    expected = energy(gto.M(atom="H 0 0 0; I 0 0 1.61", basis=by_element, ecp={"I": "lanl2dz"}, verbose=0))
    for basis in ("sto-3g; I=lanl2dz", " i = LANL2DZ ;h=STO-3G;", {"default": "sto-3g", "I": "lanl2dz"}):
        assert energy(to_pyscf(HI, basis)) == pytest.approx(expected, abs=1e-6)


def test_d95_is_the_double_zeta_set_of_dunning():
    assert energy(to_pyscf(build(WATER), "D95")) == pytest.approx(energy(to_pyscf(build(WATER), "dz")), abs=1e-4)


@pytest.mark.parametrize("form", ["nwchem", "gaussian94", "turbomole", "gamess_us", "cfour"])
def test_a_basis_file_brings_its_potential(form, write):
    path = write("My Basis.txt", exchange.get_basis("lanl2dz", ["H", "I"], fmt=form).encode("utf-16"))
    assert energy(to_pyscf(HI, path)) == pytest.approx(energy(to_pyscf(HI, "lanl2dz")), abs=1e-6)


def test_a_file_that_asks_for_cartesian_functions_does_not_pass_unremarked(write):
    path = write("d.nw", 'BASIS "ao basis" CARTESIAN\nH S\n 0.5 1.0\nH D\n 1.0 1.0\nEND\n')
    with pytest.warns(UserWarning, match="CARTESIAN"):
        assert to_pyscf(diatomic("H", "H", 0.7), str(path)).nao == 12


@pytest.mark.parametrize(
    ("basis", "message"),
    [
        ("I=lanl2dz", "names none for H"),
        ("sto-3g; 3-21g", "two bases"),
        ("sto-3g; I2=3-21g", "by element, not by atom"),
        ("absent.nw", "cannot be read"),
        ("h.nw", "h.nw: has no shells for I"),
        ("valence.nw", "no core potential"),
        ("words.nw", "not a basis file"),
    ],
)
def test_a_bad_choice_names_its_cause(basis, message, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("h.nw", "H S\n 0.5 1.0\n")
    write("valence.nw", "H S\n 0.5 1.0\nI S\n 0.5 1.0\n")
    write("words.nw", "H S\n 2*0.25 1.0\n")
    with pytest.raises(InputError, match=message):
        to_pyscf(HI, basis)


def test_a_study_finds_its_basis_file_and_notices_a_change(write):
    study = write("s.yaml", "calculations: {c: {molecule: {atoms: H 0 0 0; H 0 0 0.7}, method: rhf, basis: One.nw}}")
    jobs = []
    for exponent in (0.5, 0.4):
        write("One.nw", f"H S\n {exponent} 1.0\n")
        jobs += study_request(study).study.calculations[0].job.sources()
    assert jobs[0].name != jobs[1].name
    assert to_pyscf(diatomic("H", "H", 0.7), jobs[1].settings["basis"]).bas_exp(0) == [0.4]
    with pytest.raises(InputError, match="has changed"):
        to_pyscf(diatomic("H", "H", 0.7), jobs[0].settings["basis"])


def test_a_ghost_lends_its_functions_and_nothing_else():
    molecule = replace(diatomic("H", "F", 0.92), ghosts=(("I", (0, 0, 6)),))
    mol = to_pyscf(molecule, "sbkjc")
    atoms = [*zip("HF", molecule.coordinates, strict=True), ("X-I", (0, 0, 6))]
    plain = gto.M(atom=atoms, unit="bohr", basis="sbkjc", ecp={"F": "sbkjc"}, verbose=0)
    assert energy(mol) == pytest.approx(energy(plain), abs=1e-8)
    assert from_pyscf(plain).to_dict() == from_pyscf(mol).to_dict() == Molecule.from_dict(molecule.to_dict()).to_dict()
    assert moved(mol, molecule.with_bond_length(0, 1, 2.0)).atom_coords()[:, 2] == pytest.approx([0, 2, 6])
    assert build_hamiltonian(mol, True).factors.shape[0] == plain.nao
    with pytest.raises(InputError, match="ghost"):
        qeq(mol)
    with pytest.raises(InputError, match="after all the real ones"):
        from_pyscf(gto.M(atom="ghost-H 0 0 2; He 0 0 0", verbose=0))


@pytest.mark.parametrize("density_fitting", [False, True])
def test_the_estimate_of_memory_covers_the_factors(density_fitting):
    mol = to_pyscf(build(WATER), "cc-pvtz")
    held = build_hamiltonian(mol, density_fitting).factors.nbytes
    assert 1.4 * held < hamiltonian_memory(mol, density_fitting) < 3.5 * held


def test_what_cannot_fit_the_job_is_refused_with_its_size(monkeypatch):
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "3000")
    assert available_memory() < 3000 * 2**20
    chain = Molecule(("C",) * 80, np.outer(range(80), [2.5, 0, 0]))
    with pytest.raises(TooLargeError, match=r"1120 basis functions would need about \d+.\d GiB .* smaller basis"):
        build_hamiltonian(to_pyscf(chain))
    with pytest.raises(TooLargeError, match="ccsd in 1120 basis functions"):
        optimise(to_pyscf(chain), "ccsd")
    with pytest.raises(TooLargeError, match="charges of 15000 atoms"):
        qeq(Molecule(("C",) * 15000, np.outer(range(15000), [2.5, 0, 0])))


NWCHEM = 'basis "{}" spherical\nH S\n 1.3 0.43\n 0.23 0.68\nend\n'
GAUSSIAN = "{} 0\nS 2 1.00\n 1.3 0.43\n 0.23 0.68\n"


@pytest.mark.parametrize(
    "text",
    [
        NWCHEM.format("ao basis") + 'basis "cd basis"\nH S\n 5.0 1.0\nH P\n 1.0 1.0\nend\n',
        NWCHEM.format("mine"),
        f"****\n{GAUSSIAN.format('H')}****\n",
        GAUSSIAN.format("H"),
        f"****\n{GAUSSIAN.format('He')}****\n\n! the second file\n****\n{GAUSSIAN.format('H')}****\n",
        "$DATA\nhydrogen\ns 2 ! a remark\n1 1.3 0.43\n2 0.23 0.68\n$END\n",
    ],
)
def test_a_basis_file_as_its_program_takes_it(text, write):
    mol = to_pyscf(diatomic("H", "H", 0.74), write("h.bas", text))
    assert (mol.nao, mol.bas_exp(0).tolist()) == (2, [1.3, 0.23])


def test_a_fitting_set_is_pointed_out_or_refused(write):
    hydrogen = diatomic("H", "H", 0.74)
    with pytest.warns(UserWarning, match='"cd basis"'):
        to_pyscf(hydrogen, write("a.nw", NWCHEM.format("ao basis") + NWCHEM.format("cd basis")))
    for text, message in (
        (NWCHEM.format("cd basis"), "no basis for the"),
        (NWCHEM.format("ao basis") * 2, "two bases"),
    ):
        with pytest.raises(InputError, match=message):
            to_pyscf(hydrogen, write("b.nw", text))


def test_an_l_shell_of_gamess_is_an_s_and_a_p_shell(write):
    hydride, text = diatomic("Li", "H", 1.6), exchange.get_basis("sto-3g", elements="H,Li", fmt="gamess_us")
    ours, named = to_pyscf(hydride, write("a.bas", text)), to_pyscf(hydride, "sto-3g")
    assert ours.nao == 6 and scf.RHF(ours).kernel() == pytest.approx(scf.RHF(named).kernel(), abs=1e-6)


@pytest.mark.parametrize("form", ["nwchem", "no blocks", "gaussian94", "turbomole", "gamess_us", "cfour"])
def test_joined_files_may_not_share_an_element(form, write):
    def text(name, elements):
        if form != "no blocks":
            return exchange.get_basis(name, elements, fmt=form)
        lines = exchange.get_basis(name, elements, fmt="nwchem").splitlines(keepends=True)
        return "".join(line for line in lines if not line.startswith(("BASIS", "END")))

    first = text("sto-3g", ["H", "C"])
    assert to_pyscf(build(WATER), write("a.bas", first + text("3-21g", ["O"]))).nao == 11
    with pytest.raises(InputError, match=r"two bases for (H|Hydrogen)\."):
        to_pyscf(build(WATER), write("b.bas", first + text("3-21g", ["H", "O"])))
