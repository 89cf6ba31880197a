"""Files that are written from PySCF's calculations must give back their densities."""

import re
from functools import cache
from itertools import groupby

import numpy as np
import pytest
from mesomer import InputError, read_molecule, to_pyscf
from mesomer.chemistry.mo.populations import dipole_moment, mulliken_charges, mulliken_populations
from mesomer.core.notices import collected_notices
from mesomer.io.csv_files import read_csv
from mesomer.io.orbital_files import parse_density
from molecules import WATER, build, diatomic, turned
from pyscf import cc, gto, lib, lo, mcscf, mp, scf
from pyscf.tools import molden
from sources import read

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


def small(atoms, kind="RHF", basis="sto-3g", **state):
    return getattr(scf, kind)(gto.M(atom=atoms, basis=basis, verbose=0, **state)).run()


def listing(mol, orbitals, occupations, folder):
    molden.from_mo(mol, str(folder / "a.molden"), orbitals, occ=occupations)
    return (folder / "a.molden").read_text()


def density_and_codes(text, *state):
    with collected_notices() as notices:
        density = parse_density(text, "a", *state)
    return density, {notice.code for notice in notices}


def test_two_half_full_orbitals_may_be_a_singlet(tmp_path, write):
    field = small("C 0 0 0; H 0 0.99 0.43; H 0 -0.99 0.43", "ROHF", spin=2)
    text = molden_text(field, tmp_path)
    triplet, codes = density_and_codes(text)
    assert_same(triplet, field.mol, field.make_rdm1())
    assert codes == {"assumed-spin"}
    singlet, codes = density_and_codes(text, None, 1)
    assert (singlet.mol.spin, codes) == (0, set())
    assert singlet.spins == pytest.approx(np.array([triplet.total / 2] * 2))
    assert read(write("a.molden", text), None, 3)[1] == {}
    with pytest.raises(InputError, match="cannot be changed"):
        parse_density(text, "a", None, 5)


FORMAMIDE = "C 0 0.42 0; O 1.2 0.24 0; N -0.94 -0.56 0; H -0.45 1.43 0; H -0.64 -1.53 0; H -1.93 -0.36 0"
BENZENE = [
    (s, (r * np.cos(a), r * np.sin(a), 0)) for s, r in (("C", 1.39), ("H", 2.48)) for a in np.arange(6) * np.pi / 3
]
ALLENE = "C 0 0 0; C 0 0 1.31; C 0 0 -1.31; H 0.93 0 1.87; H -0.93 0 1.87; H 0 0.93 -1.87; H 0 -0.93 -1.87"


@pytest.mark.parametrize(
    ("atoms", "combinations"),
    [
        (FORMAMIDE, [[0.6, 0.8, 0], [0.8, -0.6, 0], [0, 0, 1]]),
        (BENZENE, np.kron(np.eye(3), [[1, 1], [1, -1]]) / 2**0.5),
    ],
    ids=["formamide", "benzene"],
)
def test_localised_orbitals_with_occupations_are_doubted(atoms, combinations, tmp_path):
    field = small(atoms)
    mol, overlap = field.mol, field.get_ovlp()
    pi = lo.orth.lowdin(overlap)[:, mol.search_ao_label("2pz")] @ np.transpose(combinations)
    occupied = field.mo_coeff[:, field.mo_occ > 0]
    sigma = occupied[:, np.linalg.norm(pi.T @ overlap @ occupied, axis=0) < 0.1]
    orbitals = np.hstack([sigma, pi])
    occupations = np.diag(orbitals.T @ overlap @ field.make_rdm1() @ overlap @ orbitals)
    assert density_and_codes(listing(mol, orbitals, occupations, tmp_path))[1] == {"localised-orbitals"}


@pytest.mark.parametrize(
    "method", [mp.MP2, cc.CCSD, lambda field: mcscf.CASCI(field, 4, 4)], ids=["MP2", "CCSD", "CAS"]
)
@pytest.mark.parametrize("atoms", [ALLENE, "H 0 0 0; H 0 0 1.5; H 0 5 0; H 0 5 1.7"], ids=["allene", "two bonds"])
def test_natural_orbitals_are_not_doubted_even_where_they_are_local(atoms, method, tmp_path):
    field = small(atoms)
    occupations, orbitals = mcscf.addons.make_natural_orbitals(method(field).run())
    assert density_and_codes(listing(field.mol, orbitals, occupations, tmp_path))[1] == set()


@pytest.mark.parametrize("charge", [None, 0])
def test_a_molden_file_with_a_cell_is_refused(charge, tmp_path, write):
    cell = "[Cell] Angs\n 2.5 0 0\n 0 9 0\n 0 0 9\n[Atoms]"
    with pytest.raises(InputError, match="periodic"):
        read_molecule(write("a.molden", molden_text(calculation(), tmp_path).replace("[Atoms]", cell)), charge)


def test_a_density_under_an_unknown_heading_is_used_or_pointed_out():
    field = small(WATER)
    first, second = field.make_rdm1(), mp.MP2(field).run().make_rdm1(ao_repr=True)
    for densities, expected, codes in (
        ({"DCT": second}, second, set()),
        ({"DCT": second, "OMP2": second}, first, {"unused-density"}),
        ({"DCT": first, "MP2": second}, second, {"unused-density"}),
        ({"CI Rho(1)": first, "CI": second}, second, set()),
    ):
        density, found = density_and_codes(fchk_text(field, SCF=first, **densities))
        assert_same(density, field.mol, expected)
        assert found == codes


@pytest.mark.parametrize(
    ("given", "state", "codes"),
    [
        ((None, None), (0, 0), {"assumed-spin"}),
        ((0, None), (0, 0), set()),
        ((None, 1), (0, 0), set()),
        ((1, None), (1, 1), set()),
        ((None, 2), (1, 1), set()),
    ],
)
def test_hydrogen_with_alpha_orbitals_alone(given, state, codes, tmp_path, write):
    field = small("H 0 0 0; H 0 0 0.74")
    text = listing(field.mol, field.mo_coeff, field.mo_occ / 2, tmp_path)
    density, found = density_and_codes(text, *given)
    molecule = read(write("a.molden", text), *given)[0]
    assert (density.mol.charge, density.mol.spin) == (molecule.charge, molecule.unpaired) == state
    assert mulliken_charges(density.mol, density.total) == pytest.approx([state[0] / 2] * 2)
    assert found == codes


def test_beta_orbitals_in_a_second_section(tmp_path):
    field = small(WATER, "UHF", charge=1, spin=1)
    text = molden_text(field, tmp_path)
    start = text.rindex(" Sym=", 0, text.index("Beta"))
    assert_same(parse_density(f"{text[:start]}[MO]\n{text[start:]}", "a"), field.mol, field.make_rdm1())
    with pytest.raises(InputError, match="more than one"):
        parse_density(text + text[text.index("[MO]") :], "a")


@pytest.mark.parametrize("is_fchk", [False, True], ids=["molden", "fchk"])
def test_ghosts_are_moved_last(is_fchk, tmp_path, write):
    ghosts, atoms = ["ghost-He 0 0 -2", "ghost-H 0 2 0"], ["F 0 0 0", "H 0 0 0.92"]
    mixed, ordered = small("; ".join([ghosts[0], atoms[0], ghosts[1], atoms[1]])), small("; ".join(atoms + ghosts))
    text = molden_text(mixed, tmp_path)
    if is_fchk:
        text = re.sub(r"(Atomic numbers.*\n).*", r"\1 2 9 1 1", fchk_text(mixed))
    assert_same(density_and_codes(text)[0], ordered.mol, ordered.make_rdm1())
    molecule, notices = read(write("a.input", text))
    assert (molecule.labels, [symbol for symbol, _ in molecule.ghosts]) == (["F1", "H2"], ["He", "H"])
    assert set(notices) == {"atoms-renumbered"}


def test_a_centre_with_no_nucleus_and_no_functions_is_left_out(tmp_path):
    field = small(WATER)
    fchk = fchk_text(field)
    for heading, count, values in (
        ("Atomic numbers", 4, "0"),
        ("Nuclear charges", 4, "0."),
        ("coordinates", 12, "0. 0. 3."),
    ):
        fchk = re.sub(rf"({heading} .*N=) *\d+(\n(?: .*\n)+)", rf"\1 {count}\2 {values}\n", fchk)
    for text in (fchk, molden_text(field, tmp_path).replace("[GTO]", "X 4 0 0. 0. 3.\n[GTO]")):
        density, codes = density_and_codes(text)
        assert_same(density, field.mol, field.make_rdm1())
        assert codes == {"atoms-left-out"}


def without_cores(text):
    return re.sub(r"(?i)\[core\][^[]*", "", re.sub(r"(?m)^(Cl +\d +)7", r"\g<1>17", text))


@pytest.mark.parametrize("section", ["[Core]\nCl : 10\n", "[Nval]\nCL 7\n", "[Pseudo]\nCl 1 7\nCl 2 7\n"])
def test_a_core_may_be_stated_by_element(section, tmp_path):
    field = small("Cl 0 0 0; Cl 0 0 2", basis="lanl2dz", ecp="lanl2dz")
    density, codes = density_and_codes(without_cores(molden_text(field, tmp_path)).replace("[GTO]", f"{section}[GTO]"))
    assert_same(density, field.mol, field.make_rdm1())
    assert not codes


@pytest.mark.usefixtures("without_snakemake")
def test_a_study_reports_an_inferred_core(command, write, tmp_path):
    write(
        "hcl.molden",
        without_cores(molden_text(small("Cl 0 0 0; H 0 0 1.28", basis="lanl2dz", ecp="lanl2dz"), tmp_path)),
    )
    study = write("s.yaml", "calculations: {c: {method: resonance, molecule: {file: hcl.molden, charge: 0}}}")
    assert command("run", study, "-o", tmp_path / "out")[0] == 0
    row = read_csv(tmp_path / "out/s/tables/c.csv")[0]
    assert row["warning_codes"] == "assumed-core-potential"
    assert row["warnings"] in (tmp_path / "out/report.html").read_text()


def cuts(text):
    """Cut at the end of each line, and within it."""
    ends = [line.end() for line in re.finditer("\n", text)][3:-1]
    return [text[: end - back] for end in ends for back in (0, 4)]


@pytest.mark.parametrize("form", ["molden", "unrestricted molden", "unrestricted fchk", "MP2 fchk"])
def test_a_file_that_is_cut_anywhere_gives_no_other_density_in_silence(form, tmp_path, write):
    field = small("O 0 0 0; H 0 0 0.97", "UHF", spin=1) if "unrestricted" in form else small("F 0 0 0; H 0 0 0.92")
    spins, densities = field.make_rdm1(), {}
    if "MP2" in form:
        densities = {"SCF": spins, "MP2": (spins := mp.MP2(field).run().make_rdm1(ao_repr=True))}
    text = molden_text(field, tmp_path)
    if "fchk" in form:
        text = fchk_text(field, **densities).replace("RHF", "RMP2-FC" if densities else "UHF")
    for cut in cuts(text):
        try:
            if "molden" in form and "[MO]" not in cut:
                pytest.fail(f"{read_molecule(write('a.molden', cut)).formula} is read from {cut[-60:]}")
            density, codes = density_and_codes(cut)
        except InputError as error:
            assert "cut short" in str(error) or ("fchk" in form and "Atomic numbers" not in cut), cut[-60:]
        else:
            if not codes:
                assert_same(density, field.mol, spins)


def test_a_molden_file_without_orbitals_needs_a_charge_or_vibrations(write):
    text = "[Molden Format]\n[Atoms] Angs\nF 1 9 0 0 0\nH 2 1 0 0 0.92\n"
    assert set(read(write("a.molden", text), 0)[1]) == {"unfinished-calculation"}
    molecule, notices = read(write("a.molden", text + "[FREQ]\n4138.\n"))
    assert (molecule.formula, notices) == ("HF", {})
