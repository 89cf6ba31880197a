"""One model of the options gives the flags, the Python arguments and the study keys."""

import json

import pytest
from decks import deck
from mesomer import InputError, to_pyscf, valence_bond
from mesomer.analyses.vb import VBOptions
from mesomer.analyses.vb.table import METHODS
from mesomer.runner.requests import study_request
from molecules import OZONE, WATER, build, diatomic, xyz

RING = "C 0 .87 0; C .75 -.43 0; O -.6 -.35 0; H 0 1.47 .91; H 0 1.47 -.91; H 1.27 -.73 .91; H 1.27 -.73 -.91"


def test_a_method_takes_only_options_that_are_declared():
    assert {name for method in METHODS.values() for name in method.takes} <= VBOptions.declared().keys()


@pytest.mark.parametrize(
    ("atoms", "flags", "setup"),
    [
        (WATER, ["--bond", 1, 2], "fragments"),
        (WATER, ["--bond", 1, 2, "--hybrids"], "hybrids"),
        (WATER, ["--active", "1-2"], "hybrids"),
        (WATER, ["--active", "1-2", "--no-hybrids"], "fragments"),
        (RING, ["--bond", 1, 2], "hybrids"),
        (RING, ["--bond", 1, 2, "--no-hybrids"], "fragments"),
        (OZONE, ["--pi"], "pi plane"),
        (OZONE, ["--pi", "--hybrids"], "hybrids"),
    ],
)
def test_a_result_says_which_set_up_it_has(atoms, flags, setup, command, write):
    arguments = ("vb", write("a.xyz", xyz(atoms)), "--basis", "sto-3g", *flags)
    assert json.loads(command(*arguments, "--json")[1])["setup"] == setup
    assert f"Set-up {setup}" in command(*arguments)[1]


def test_the_set_up_and_not_the_spelling_decides_the_energy():
    mol = to_pyscf(diatomic("F", "H", 0.92), "6-31g")
    for hybrids in (True, False):
        by_bond, by_word = (
            valence_bond(mol, hybrids=hybrids, **what) for what in ({"bond": (1, 2)}, {"active": "1-2"})
        )
        assert by_bond.energy == pytest.approx(by_word.energy, abs=1e-9)
    assert valence_bond(mol, active="1-2 1:", hybrids=False).warning_codes == ["unused-option"]


def test_the_other_new_flags_reach_the_calculation(command, write):
    path = write("a.xyz", xyz(WATER))

    def energy(*flags):
        return json.loads(command("vb", path, "--basis", "6-31g", "--bond", 1, 2, "--json", *flags)[1])["energy"]

    assert 1e-7 < abs(energy("--density-fitting") - energy("--no-density-fitting")) < 1e-3
    assert energy() > energy("--method", "l-bovb", "--breathing", "active") > energy("--method", "l-bovb") + 1e-3
    assert '"in_plane" goes with "pi" alone' in command("vb", path, "--bond", 1, 2, "--in-plane")[2]
    hydrogen = write(
        "a.xmi", deck("H 0 0 0; H 0 0 .75", "str=full nao=2 nae=2 orbtyp=hao basis=sto-3g", orb="1 1; 1; 2")
    )
    assert "leave out --hybrids" in command("vb", hydrogen, "--no-hybrids")[2]
    assert json.loads(command("vb", hydrogen, "--json")[1])["setup"] == "as given"


def test_an_option_of_another_method_is_refused_or_pointed_out(write):
    mol = to_pyscf(build(WATER), "sto-3g")
    with pytest.raises(InputError, match='"seed" is a setting of vb-qmc, and not of vbscf'):
        valence_bond(mol, bond=(1, 2), seed=0)
    with pytest.raises(InputError, match='"breathing" cannot be "some"'):
        valence_bond(mol, "l-bovb", bond=(1, 2), breathing="some")
    assert valence_bond(mol, bond=(1, 2), breathing="all").warning_codes == ["unused-option"]
    study = f"calculations: {{c: {{molecule: {{atoms: {WATER}}}, method: gvb, active: 1-2, variant: nevpt2}}}}"
    with pytest.raises(InputError, match='"variant" is a setting of vbpt2'):
        study_request(write("s.yaml", study))
