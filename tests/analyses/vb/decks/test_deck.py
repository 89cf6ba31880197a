"""The reference numbers are XMVB 3's, as published in github.com/Usu171/blog."""

import numpy as np
import pytest
from decks import H2, HAO, deck
from hypothesis import given, settings
from hypothesis import strategies as st
from mesomer import InputError, run_xmi, valence_bond
from mesomer.analyses.vb.decks.deck import parse_xmi
from mesomer.analyses.vb.decks.functions import function_order
from mesomer.analyses.vb.optimisation import solve_problem
from mesomer.io.text import integers
from molecules import ALLYL, ETHENE, WATER
from pyscf import mcscf, scf

METHANE = (
    "C 0 0 0; H 0 0 1.08943189; H 0 -1.02712623 -.36314396; "
    "H .88951741 .51356312 -.36314396; H -.88951741 .51356312 -.36314396"
)
NITRATE = "N 0 0 0; O 0 1.24917097 0; O -1.08181379 -.62458548 0; O 1.08181379 -.62458548 0"
OXYGEN = {"frag": "2 1*4; spzdxxdyydzz 1 2; pxdxz 1; pxdxz 2; pydyz 1; pydyz 2", "orb": "1*9; 1*5 2-5"}
REFERENCES = {
    "singlet": (H2, -1.15061069, [0.0905, 0.0905, 0.819]),
    "triplet": (
        deck("O 0 0 0; O 0 0 1.21", HAO + "str=full nao=4 nae=6 basis=def2-tzvp nmul=3", **OXYGEN),
        -149.67798187,
        [0, 0.12397, 0.37606, 0.37606, 0.1239, 0],
    ),
    "excited": (
        deck("O 0 0 0; O 0 0 1.21", HAO + "str=full nao=4 nae=6 basis=def2-tzvp nstate=2", **OXYGEN),
        -149.62019463,
        [0.41944, 0, 0, 0, 0, 0.41942, *[0.04029] * 4],
    ),
    "anion": (
        deck(
            NITRATE,
            HAO + "str=full nao=4 nae=6 basis=6-31g* ncharge=-1",
            frag="4 1*4; spxpydxxdyydzzdxy 1-4; " + "; ".join(f"pzdxzdyz {atom}" for atom in range(1, 5)),
            orb="1*17; 1*13 2-5",
        ),
        -278.90959408,
        [*[0.05574] * 3, *[0.20622] * 3, *[0.004] * 3, 0.20211],
    ),
    "hybrids": (
        deck(
            METHANE,
            HAO + "basis=6-31g*",
            str="1 1 2-9",
            frag="1*5; sp 1; s 2; s 3; s 4; s 5",
            orb="1*9; 1 1 2 1 3 1 4 1 5",
        ),
        -40.14277442,
        [1],
    ),
}


def run(text):
    return solve_problem(parse_xmi(text, "test"))


@pytest.mark.parametrize("name", REFERENCES)
def test_xmvb_results(name):
    text, energy, weights = REFERENCES[name]
    result = run(text)
    assert -5e-5 < result.energy - energy < 1e-6
    assert result.weights["chirgwin_coulson"] == pytest.approx(weights, abs=1e-3)
    assert result.evaluations <= 20


def test_the_other_weights_are_xmvbs():
    weights = run(H2).weights
    assert [weights[kind][2] for kind in ("lowdin", "inverse", "renormalized")] == pytest.approx(
        [0.53904, 0.92701, 0.96589], abs=1e-4
    )


@pytest.mark.parametrize(
    ("atoms", "size", "spin", "active"), [("F 0 0 0; F 0 0 1.4", 2, 1, "A1"), (ETHENE, 2, 1, None), (ALLYL, 3, 2, None)]
)
def test_all_structures_on_unconfined_orbitals_are_casscf(atoms, size, spin, active):
    result = run(deck(atoms, f"str=full nao={size} nae={size} nmul={spin} orbtyp=oeo basis=3-21g"))
    field = scf.RHF(result.mol.copy().build(symmetry=True, symmetry_subgroup="C2v" if active else None)).run()
    casscf = mcscf.CASSCF(field, size, size)
    start = casscf.sort_mo_by_irrep({"A1": 2}, {"A1": 4, "B1": 2, "B2": 2}) if active else None
    assert result.energy == pytest.approx(casscf.kernel(start)[0], abs=1e-6)


def test_actorb_finds_the_pi_bond():
    result = run(deck(ETHENE, "str=full nao=2 nae=2 basis=6-31g", actorb="1; 2"))
    assert result.energy == pytest.approx(valence_bond(result.mol, pi=True).energy, abs=1e-6)


def test_hybrids_and_lone_pairs_of_water_are_symmetric():
    result = run(deck(WATER, "str=cov nao=4 nae=4 basis=6-31g orbtyp=hao", orb="1*7; 1*4 2 1 3"))
    overlap = result.orbitals.T @ result.mol.intor("int1e_ovlp") @ result.orbitals
    assert abs(overlap[3, 4]) == pytest.approx(abs(overlap[5, 6]), abs=1e-3)
    assert abs(overlap[3, 4]) > 3 * abs(overlap[4, 5]) > 0


def test_frozen_orbitals_stay_as_they_are_read():
    text = deck(
        "H 0 0 0; H 0 0 0.75",
        "basis=6-31g guess=read frzorb=1",
        str="1 2",
        orb="2 2; 1 2; 3 4",
        gus="2 1; 0.5 1 0.5 2; 1.0 3",
    )
    orbitals = run(text).orbitals
    assert orbitals[0, 0] == pytest.approx(orbitals[1, 0])
    assert abs(orbitals[3, 1]) > 0.1


def test_functions_are_numbered_as_in_the_basis_file():
    mol = parse_xmi(deck("Ne 0 0 0", "basis=6-31g orbtyp=oeo", str="1:5"), "test").model.mol
    assert [mol.ao_labels()[index].split()[2] for index in function_order(mol)][:6] == [
        "1s",
        "2s",
        "2px",
        "2py",
        "2pz",
        "3s",
    ]


def test_shorthands():
    assert integers("12 2*3 1:2 4 - 6") == [12, 2, 2, 2, 1, 1, 2, 2, 4, 5, 6]


@pytest.mark.parametrize(
    "saved",
    [
        H2.upper().replace("\n", "\r\n").encode("utf-16"),
        H2.replace("$str", "$STRUCT # structures").replace("$end\n$orb", "$orb").replace("$end", "%end"),
        H2.replace("nao=2", "nao =  2 iscf=5\n")
        .replace("0.75", "7.5D-1")
        .replace("H 0", "H\t1.0\t0.0")
        .replace("1 2\n", "1 2 0.9\n"),
    ],
    ids=["utf-16", "lenient sections", "blanks and numbers"],
)
def test_a_deck_as_people_save_it(saved, write):
    assert run_xmi(write("h2.xmi", saved)).energy == pytest.approx(-1.15061069, abs=1e-7)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("nao=2", "nao=2 dfvb", 'line 3: the keyword "dfvb" would change the result'),
        ("nao=2", "noa=2", 'Did you mean "nao"'),
        ("orbtyp=hao", "orbtyp=bdo", '"bdo" is not supported'),
        ("orbtyp=hao\n$end", "$end\n$frag\n1 1\n1\n2", "no effect without orbtyp=hao"),
        ("$geo", "$blw\n$geo", r"\$BLW"),
        ("nstr=3", "nstr=4", "announces 4 structures"),
        ("2 2\n", "2 3\n", "line 7: there is no orbital 3"),
        ("1*2", "1*999999999", "must be from 1 to 10000"),
        ("nao=2", "nao=2 frzorb=1", "guess=read"),
    ],
)
def test_refusals(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_xmi(H2.replace(old, new), "test")


WORDS = [
    "0",
    "-1",
    "99",
    "1*0",
    "2-1",
    "1.5",
    "$end",
    "$frag",
    "$gus",
    "\n",
    "=",
    ",",
    "str=full",
    "str=ion(",
    "wstate(2)=1",
    "guess=read",
    "guess=mo",
    "orbtyp=oeo",
    "frgtyp=sao",
    "$actorb",
]


@settings(max_examples=400)
@given(st.lists(st.tuples(st.integers(0, 40), st.sampled_from(WORDS) | st.text(max_size=3), st.booleans()), max_size=4))
def test_any_text_is_read_or_refused(edits):
    words = H2.replace("def2-tzvp", "sto-3g").replace("\n", " \n ").split(" ")
    for place, word, replace in edits:
        words[place : place + replace] = [word]
    try:
        assert np.any(parse_xmi(" ".join(words), "fuzz").model.occupations)
    except InputError as error:
        assert str(error).startswith("fuzz")
