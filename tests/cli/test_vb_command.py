import json

import pytest
from decks import H2
from mesomer import to_pyscf, valence_bond
from mesomer.io.restart import save_orbitals
from molecules import OZONE, WATER, build, diatomic, xyz
from pyscf.tools import molden


def test_ozone_for_someone_who_has_never_heard_of_a_fragment(command, write, tmp_path):
    files = ["--draw", tmp_path / "o.svg", "--molden", tmp_path / "o.molden"]
    status, output, _ = command(
        "vb", write("ozone.xyz", xyz(OZONE)), "--pi", "--method", "d-bovb", "--basis", "3-21g", *files
    )
    assert status == 0
    assert "O2-O3 O1:" in output.splitlines()[7]
    assert "<svg" in (tmp_path / "o.svg").read_text()
    assert molden.load(tmp_path / "o.molden")[3].sum() == pytest.approx(24, abs=1e-3)


def test_json_of_a_deck(command, write):
    """The energy is that of XMVB 3.2.1, from github.com/Usu171/blog."""
    status, output, _ = command("vb", write("h2.xmi", H2), "--json", "--diabatic", "3")
    data = json.loads(output)
    assert (status, data["converged"], data["energy"]) == (0, True, pytest.approx(-1.15061069))
    (covalent,) = data["diabatic"]
    assert covalent["energy"] - covalent["resonance_energy"] == pytest.approx(data["energy"])
    heitler_london = valence_bond(to_pyscf(diatomic("H", "H", 0.75), "def2-tzvp", True), "hl", bond=(1, 2))
    assert covalent["energy"] == pytest.approx(heitler_london.energy, abs=1e-6)


def test_non_convergence_exits_1_and_restarts(command, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = ["vb", write("o.xyz", xyz(OZONE)), "--pi", 2, 1, 3, "--basis", "sto-3g", "--json"]
    status, output, error = command(*arguments, "--max-iterations", 2)
    assert (status, json.loads(output)["converged"]) == (1, False)
    whole, resumed = (json.loads(command(*arguments, *more)[1]) for more in ((), error.split()[-2:]))
    assert resumed["converged"] and resumed["energy"] == pytest.approx(whole["energy"], abs=1e-7)
    assert json.loads(output)["energy"] > whole["energy"] + 1e-5
    # From converged orbitals a run has nothing left to do, which shows that the file is read.
    save_orbitals(valence_bond(to_pyscf(build(OZONE), "sto-3g"), pi=True).orbitals, tmp_path / "done.nc")
    assert json.loads(command(*arguments, "--restart", "done.nc")[1])["evaluations"] < whole["evaluations"] / 2


@pytest.mark.parametrize(
    "arguments", [[], ["--bond", 1, 9], ["--pi", "--method", "bovb"], ["--pi", "--basis", "nope"], ["--pi", "x"]]
)
def test_bad_input_is_one_line_and_status_2(arguments, command, write):
    status, output, error = command("vb", write("o.xyz", xyz(OZONE)), *arguments)
    assert (status, output, error.count("\n")) == (2, "", 1)


def test_a_second_pi_plane_is_pointed_out(command, write):
    status, output, error = command("vb", write("a.xyz", xyz("C 0 0 0; N 0 0 1.17")), "--pi", "--charge", -1)
    assert status == 0
    assert output.startswith("vbscf of CN(-): 3 structures")
    assert error.endswith('--active "pi2". [incomplete-active-space]\n')


def test_bonds_and_words_add_up_and_the_result_shows_its_set_up(command, write):
    water = write("w.xyz", xyz(WATER))
    data = json.loads(command("vb", water, "--bond", 1, 2, "--bond", 1, 3, "--active", "1:", "--json")[1])
    assert data["active"] == {"electrons": 6, "orbitals": ["O1 sigma a", "H2 sigma", "O1 sigma b", "H3 sigma", "O1 pi"]}
    assert data["energy"] < data["mean_field_energy"] < -76
    assert len(data["formal_charges"]) == len(data["structures"])
    projected = json.loads(command("project", water, "--active", "1-2 1-3", "--json")[1])
    assert projected["states"][0]["tau"] > 0.99


def test_a_ghost_atom_lends_its_functions(command, write):
    energies = [
        json.loads(command("vb", write("a.xyz", xyz(atoms)), *active, "--basis", "6-31g", "--json")[1])["energy"]
        for active in (["--bond", 1, 2], ["--active", "1-2"])
        for atoms in ("F 0 0 0; H 0 0 0.92", "F 0 0 0; H 0 0 0.92; F-Bq 0 0 -2.2")
    ]
    assert 1e-5 < energies[0] - energies[1] < 0.01
    assert 1e-5 < energies[2] - energies[3] < 0.01
