"""Files that are written from PySCF's calculations must give back their densities."""

import re
from functools import cache
from itertools import groupby

import numpy as np
import pytest
from mesomer import InputError, read_molecule, to_pyscf
from mesomer.chemistry.mo.populations import dipole_moment, mulliken_charges, mulliken_populations
from mesomer.core.notices import collected_notices
from mesomer.io.orbital_files import parse_density
from molecules import WATER, build, diatomic, turned
from pyscf import gto, lib, mcscf, mp, scf
from pyscf.tools import molden

# One shell of each angular momentum, with two primitives, so that every convention shows.
HIGH = [[momentum, [1.9, 0.4], [0.6, 0.7]] for momentum in (2, 3, 4)]


@cache
def calculation(kind="RHF", cartesian=False, charge=0):
    molecule = turned(build(WATER, charge), 2)
    atoms = list(zip(molecule.symbols, molecule.coordinates, strict=True))
    basis = {"O": gto.load("3-21g", "O") + HIGH, "H": "3-21g"}
    mol = gto.M(atom=atoms, unit="bohr", basis=basis, cart=cartesian, charge=charge, spin=charge, verbose=0)
    return getattr(scf, kind)(mol).run()


def molden_text(field, folder):
    molden.from_scf(field, str(folder / "a.molden"), ignore_h=False)
    return (folder / "a.molden").read_text()


def fchk_text(field, **densities):
    """Gaussian's Cartesian functions each have the length 1, and from g on their order is PySCF's backwards."""
    mol, rows = field.mol, np.array(molden.order_ao_index(field.mol))
    for start in mol.ao_loc_nr()[:-1][mol._bas[:, gto.ANG_OF] == 4] if mol.cart else ():
        rows[start : start + 15] = np.arange(start, start + 15)[::-1]
    lengths, shells = np.sqrt(field.get_ovlp().diagonal()), range(mol.nbas)
    fields = {
        "Charge": mol.charge,
        "Multiplicity": mol.spin + 1,
        "Number of alpha electrons": mol.nelec[0],
        "Number of beta electrons": mol.nelec[1],
        "Atomic numbers": [gto.charge(symbol) for symbol in mol.elements],
        "Nuclear charges": 1.0 * mol.atom_charges(),
        "Current cartesian coordinates": mol.atom_coords(),
        "Shell types": [mol.bas_angular(k) * (1 if mol.cart or mol.bas_angular(k) < 2 else -1) for k in shells],
        "Number of primitives per shell": [mol.bas_nprim(k) for k in shells],
        "Shell to atom map": [mol.bas_atom(k) + 1 for k in shells],
        "Primitive exponents": np.concatenate([mol.bas_exp(k) for k in shells]),
        "Contraction coefficients": np.concatenate([mol.bas_ctr_coeff(k) for k in shells]),
    }
    for spin, orbitals in zip(("Alpha", "Beta"), np.reshape(field.mo_coeff, (-1, mol.nao, mol.nao)), strict=False):
        fields[f"{spin} MO coefficients"] = (orbitals.T * lengths)[:, rows]
    for level, matrix in densities.items():
        fields[f"Total {level} Density"] = lib.pack_tril((matrix * np.outer(lengths, lengths))[np.ix_(rows, rows)])
    lines = ["A test", "SP        RHF"]
    for heading, value in fields.items():
        values = np.ravel(value)
        kind, form = ("R", "{:16.8E}") if values.dtype.kind == "f" else ("I", "{:12d}")
        lines.append(f"{heading:<43}{kind}   N={len(values):12d}" if np.ndim(value) else f"{heading:<43}I{value:17d}")
        lines += ["".join(map(form.format, values[k : k + 5])) for k in range(0, len(values) * bool(np.ndim(value)), 5)]
    return "\n".join(lines) + "\n"


def assert_same(density, mol, spins):
    spins = np.array([spins / 2] * 2) if np.ndim(spins) == 2 else np.asarray(spins)
    assert (density.mol.charge, density.mol.spin) == (mol.charge, mol.spin)
    assert mulliken_charges(density.mol, density.total) == pytest.approx(mulliken_charges(mol, sum(spins)), abs=1e-5)
    assert dipole_moment(density.mol, density.total) == pytest.approx(dipole_moment(mol, sum(spins)), abs=1e-5)
    found, expected = (
        mulliken_populations(m, pair[0] - pair[1]) for m, pair in ((density.mol, density.spins), (mol, spins))
    )
    assert found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("arguments", [("RHF",), ("RHF", True), ("UHF", False, 1), ("ROHF", False, 1)], ids=str)
@pytest.mark.parametrize("is_fchk", [False, True], ids=["molden", "fchk"])
def test_a_file_gives_its_density_and_its_molecule(arguments, is_fchk, tmp_path, write):
    field = calculation(*arguments)
    text = fchk_text(field) if is_fchk else molden_text(field, tmp_path)
    assert_same(parse_density(text, "a"), field.mol, field.make_rdm1())
    molecule = read_molecule(write("a.input", text))
    assert (molecule.charge, molecule.unpaired) == (field.mol.charge, field.mol.spin)
    assert molecule.coordinates == pytest.approx(field.mol.atom_coords(), abs=1e-7)


def rescaled(text, mol, factor):
    """Multiply each coefficient by ``factor`` of its function's label, as in "fxxy" or "f+3"."""
    labels = [label[2][-1] + label[3] for label in mol.ao_labels(fmt=False)]
    factors = [factor(labels[row]) for row in molden.order_ao_index(mol)]
    head, mark, tail = text.partition("[MO]")
    return (
        head + mark + re.sub(r"(?m)^ *(\d+) +(\S+)$", lambda m: f"{m[1]} {float(m[2]) * factors[int(m[1]) - 1]}", tail)
    )


def squared_length(powers):
    return np.prod([np.prod(np.arange(1, 2 * len(list(run)), 2)) for _, run in groupby(powers)])


@pytest.mark.parametrize(
    "factor",
    [
        lambda label: squared_length("x" * len(label[1:])) ** -0.5,
        lambda label: (squared_length("x" * len(label[1:])) / squared_length(label[1:])) ** 0.5,
        lambda label: squared_length(label[1:]) ** -0.5,
    ],
    ids=["Turbomole", "Psi4", "CFOUR"],
)
def test_each_program_s_cartesian_functions(factor, tmp_path):
    field = calculation("RHF", True)
    assert_same(
        parse_density(rescaled(molden_text(field, tmp_path), field.mol, factor), "a"), field.mol, field.make_rdm1()
    )


def test_orca_s_primitives_and_signs(tmp_path):
    field, lines, momentum = calculation(), [], None
    for line in rescaled(
        molden_text(field, tmp_path), field.mol, lambda label: -1 if label[-1] in "34" else 1
    ).splitlines():
        words = line.split()
        momentum = "spdfg".index(words[0]) if len(words) == 3 and words[0] in "spdfg" else momentum if words else None
        if momentum is not None and len(words) == 2:
            line = f"{words[0]} {float(words[1]) * gto.gto_norm(momentum, float(words[0]))}"
        lines.append(line)
    assert_same(parse_density("\n".join(lines), "a"), field.mol, field.make_rdm1())


@pytest.mark.parametrize(
    "change",
    [
        lambda text: re.sub(r"(?i)\[(5d|7f|9g)\]\n", "", text),
        lambda text: re.sub(r"(\d)e([-+]\d)", r"\1D\2", text).upper(),
        lambda text: text.replace("Occup=    2.", "Occup=    1."),
    ],
    ids=["no marks", "Fortran", "Q-Chem's occupations"],
)
def test_other_spellings(change, tmp_path):
    field = calculation()
    text = molden_text(field, tmp_path)
    assert change(text) != text
    assert_same(parse_density(change(text), "a"), field.mol, field.make_rdm1())


def test_a_core_potential_is_read_or_inferred(tmp_path):
    field = scf.RHF(to_pyscf(diatomic("I", "H", 1.6), "lanl2dz")).run()
    stated = molden_text(field, tmp_path)
    unstated = re.sub(r"(?i)\[core\][^[]*", "", re.sub(r"(?m)^(I +1 +)7", r"\g<1>53", stated))
    for text in (fchk_text(field), stated, unstated):
        with collected_notices() as notices:
            assert_same(parse_density(text, "a"), field.mol, field.make_rdm1())
        assert any(n.code == "assumed-core-potential" and "46 electrons of I" in n for n in notices) == (
            text is unstated
        )


def test_correlated_densities(tmp_path):
    field = scf.RHF(to_pyscf(build(WATER), "3-21g")).run()
    casscf, second_order = mcscf.CASSCF(field, 4, 4).run(), mp.MP2(field).run().make_rdm1(ao_repr=True)
    molden.from_mcscf(casscf, str(tmp_path / "a"), cas_natorb=True)
    assert_same(parse_density((tmp_path / "a").read_text(), "a"), field.mol, casscf.make_rdm1())
    density = parse_density(fchk_text(field, SCF=field.make_rdm1(), MP2=second_order), "a")
    assert_same(density, field.mol, second_order)
    assert "MP2" in density.source


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text.replace("(AU)", "(Angs)"), "not orthonormal"),
        (lambda text: text.replace("(AU)", ""), "whether the unit"),
        (lambda text: text.replace("Occup=    2.0", "Occup=    0.0", 1), "1s shell of O1 is not full"),
        (lambda text: text.replace("Occup=    2.0", "Occup=    1.7", 1), "9.70 electrons"),
        (lambda text: text.replace("Occup=    0.0", "Occup=   -0.5", 1), "not those of a state"),
        (lambda text: text[: text.index("\n", text.index("[MO]") + 600)], "not orthonormal|needs an occupation"),
        (lambda text: text.replace("[GTO]", "[STO]"), "Slater"),
        (lambda text: text + text, "more than one"),
    ],
)
def test_a_molden_file_that_is_no_ground_state_is_refused(change, message, tmp_path):
    with pytest.raises(InputError, match=message):
        parse_density(change(molden_text(calculation(), tmp_path)), "a")


def test_an_fchk_file_that_is_cut_short_still_gives_its_molecule(write):
    text = fchk_text(calculation())[:-2000]
    assert read_molecule(write("a.fchk", text)).formula == "H2O"
    with pytest.raises(InputError, match=r"cut short|is not a number"):
        parse_density(text, "a")
