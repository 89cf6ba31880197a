import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mesomer.core.errors import InputError
from mesomer.core.units import ANGSTROM
from mesomer.io.yaml import Document
from mesomer.runner.requests import study_request
from mesomer.studies.registry import METHODS
from mesomer.studies.scans import geometries
from mesomer.studies.study import build_study
from molecules import ETHENE

STUDY = """calculations:
  pull:
    molecule: {atoms: F 0 0 0; H 0 0 0.92}
    method: casscf
    basis: 6-31g
    active: {bond: [1, 2]}
    scan: {bond: [1, 2], distances: [1, 2]}
"""


def case_names(path):
    return [job.name for job in study_request(path).study.calculations[0].job.sources()]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("basis:", "basys:", 'line 5: pull.basys: unknown key. Did you mean "basis"'),
        ("distances", "distance", 'line 7: pull.scan.distance: unknown key. Did you mean "distances"'),
        ("casscf", "cascf", 'line 4: pull.method: "cascf" is not a method. Did you mean "casscf"'),
        ("6-31g", "6-31q", 'line 5: .*the basis "6-31q" is unknown'),
        ("basis: 6-31g", "charge: 1", "inside the molecule"),
        ("basis: 6-31g", "basis: [6-31g, sto-3g]", "under sweep"),
        ("F 0", "Fx 0", 'line 3: .*"Fx" is not an element'),
        ("0.92}", "0.92, multiplicity: 2}", "multiplicity 2 is impossible"),
        ("0.92", "0", "coincide"),
        ("bond: [1, 2],", "bond: [1, 3],", "there is no atom 3"),
        ("{atoms: F 0 0 0; H 0 0 0.92}", "absent.xyz", "absent.xyz: cannot be read"),
        ("    active: {bond: [1, 2]}\n", "", "pull.active: this is required"),
        ("basis: 6-31g", "sweep: {basis: [6-31g, 6-31g]}", "lists a value twice"),
        ("basis: 6-31g", f"sweep: {{a: {list(range(101))}, b: {list(range(101))}}}", "limit is 10000"),
        ("basis: 6-31g", "sweep: {basis: [sto-3g], n: {x: {Basis: 6-31g}}}", 'both "basis" and "n" set "basis"'),
        ("basis: 6-31g", "sweep: {n: {curve: {}, point: {scan: null}}}", "the same kind of scan"),
    ],
)
def test_bad_input_names_the_place_and_the_fix(old, new, message, write):
    with pytest.raises(InputError, match=message):
        study_request(write("s.yaml", STUDY.replace(old, new)))


def test_the_same_settings_in_other_words_are_the_same_job(write):
    reworded = (
        STUDY.upper().replace("[1, 2]}\n", "[2.0, 1.0]}\n").replace("BOND: [2.0, 1.0]", "BOND: [1, 2]")
        + "    cartesian: no\n"
    )
    assert case_names(write("a.yaml", STUDY)) == case_names(write("b.yaml", reworded))


def test_a_new_value_adds_only_its_own_cases(write):
    before = case_names(write("a.yaml", STUDY + "    sweep: {method: [casscf, qeq]}"))
    after = case_names(write("b.yaml", STUDY + "    sweep: {method: [gce, casscf, qeq]}"))
    assert after[1:] == before


@pytest.mark.parametrize("axis", ["basis: [cc-pvdz, cc-pvtz]", "size: {a: {basis: cc-pvdz}, b: {basis: cc-pvtz}}"])
def test_a_new_axis_outranks_the_labels_of_a_paper(axis, write):
    text = f"paper: corongiu2007\ncalculations: {{atoms: {{sweep: {{{axis}}}}}}}"
    jobs = list(study_request(write("s.yaml", text)).study.calculations[0].job.sources())
    assert [job.settings["basis"] for job in jobs] == ["cc-pvdz", "cc-pvtz"] * 10


def test_one_coulomb_hole_cannot_serve_two_heavy_atoms(write):
    text = """calculations: {c: {method: atomic-hl, molecule: {atoms: He 0 0 0; Be 0 0 20}, term: 1Sigma+,
    states: [He 1S 1s2, Be 1S 2s2], coulomb_hole: {He: -2.9037, Be: -14.6674}}}"""
    with pytest.raises(InputError, match="one exponent"):
        study_request(write("s.yaml", text))


values = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-3, 3)
    | st.floats()
    | st.sampled_from(["", "x", "H", "sto-3g", "all", "\0"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["bond", "pi", "atoms", "file", "H", "chi", "basis", "a.b"]), inner, max_size=2
        )
    ),
    max_leaves=6,
)


@settings(max_examples=400)
@given(st.data())
def test_any_settings_are_planned_or_refused(tmp_path_factory, data):
    method = data.draw(st.sampled_from(sorted(METHODS)))
    fields = sorted(METHODS[method].model_fields)
    calculation = {"method": method, "molecule": {"atoms": "F 0 0 0; H 0 0 1"}, "active": {"bond": [1, 2]}}
    calculation = {key: value for key, value in calculation.items() if key in fields}
    calculation[data.draw(st.sampled_from([*fields, "sweep"]))] = data.draw(values)
    try:
        study = build_study(
            Document("fuzz", {"calculations": {"c": calculation}}, {}), "s", tmp_path_factory.getbasetemp()
        )
    except InputError as error:
        assert str(error).startswith("fuzz")
    else:
        assert study.calculations[0].path == "s/data/c.nc"


def test_the_frames_of_a_file_are_a_scan_with_one_charge(write):
    write("path.xyz", ">\n".join(f"2\nstep {k}\nH 0 0 0\nHe 0 0 {k}\n" for k in (1, 2, 3)))
    study = "calculations: {c: {molecule: {file: path.xyz, charge: 1}, scan: frames, method: rhf}}"
    (job,) = study_request(write("s.yaml", study)).study.calculations[0].job.sources()
    points = geometries(job.settings["molecule"], job.settings["scan"])
    assert [point.distance(0, 1) / ANGSTROM for point in points] == pytest.approx([1, 2, 3])
    assert {point.charge for point in points} == {1}
    with pytest.raises(InputError, match="no frame 4"):
        study_request(write("s.yaml", study.replace("}, scan: frames", ", frame: 4}")))


def test_no_method_of_a_sweep_drops_the_solvent(write):
    with pytest.raises(InputError, match="takes no solvent"):
        study_request(write("s.yaml", STUDY + "    solvent: water\n    sweep: {method: [vbscf, casscf]}"))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("method: project, active: {words: 1-3, pi: true}", "1-3 pi"),
        ("method: project, active: 1-3", "1-3"),
        ("method: rasscf, reference: {active: 1-3, pi: true}", "1-3 pi"),
    ],
)
def test_the_pi_system_adds_to_the_words_of_a_reference(settings, words, write):
    study = f"calculations: {{c: {{molecule: {{atoms: {ETHENE}}}, {settings}}}}}"
    (job,) = study_request(write("s.yaml", study)).study.calculations[0].job.sources()
    assert job.inputs.get("reference", job).settings["state"]["active"] == words
    assert "onto" not in job.inputs or job.inputs["onto"].settings["active"] == words


@pytest.mark.parametrize(
    "settings", ["method: atom, states: [He 1S 1s2]", "method: response, molecule: {atoms: He 0 0 0}"]
)
def test_a_basis_file_lies_beside_the_study_and_names_its_jobs(settings, write):
    study, names = write("s.yaml", f"calculations: {{c: {{basis: Mine.nw, {settings}}}}}"), []
    for exponent in (0.77, 0.8):
        write("Mine.nw", f'BASIS "ao basis"\nHe S\n {exponent} 1.0\nEND\n')
        names += case_names(study)
    assert len(set(names)) == 2


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("method: rhf, scan: {bond: [1, 2], distances: [1, 2], steps: 4}", "steps"),
        ("active: 1-2, root: 1, sweep: {method: [vbscf, rhf]}", "rhf"),
        ("method: response, parameters: {H: {zeta: 2}}, folds: 2", "folds"),
        ("method: rhf, basis: d.nw", "CARTESIAN"),
    ],
)
def test_a_setting_that_is_not_used_gets_a_warning(settings, message, write):
    write("d.nw", 'BASIS "ao basis" CARTESIAN\nH S\n 0.5 1.0\nH D\n 1.0 1.0\nEND\n')
    path = write("s.yaml", f"calculations: {{c: {{molecule: {{atoms: H 0 0 0; H 0 0 1}}, {settings}}}}}")
    planned = study_request(path).study.calculations[0].job.settings["notices"][-1]
    assert planned["warning_codes"] in ("unused-option", "unused-input") and message in planned["warnings"]
