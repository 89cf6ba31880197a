"""Each claim's verdict follows the data: it is one thing on recorded results, and the other after a change of them."""

import re
from dataclasses import replace
from functools import cache
from importlib import import_module

import pytest
import recording
from mesomer.core.units import KCAL_PER_MOL
from mesomer.reproduce.papers.corongiu2007 import PAPER as CORONGIU_PAPER
from mesomer.reproduce.papers.corongiu2007.levels import BOUND, bound
from mesomer.runner.requests import papers


def change(calculation, variable, function, **where):
    def apply(results, monkeypatch):
        values = results[calculation][variable]
        values = values.astype(object) if values.dtype.kind == "U" else values.copy()
        values.loc[where] = function(values.loc[where])
        results[calculation] = results[calculation].assign({variable: values})

    return apply


def shift(calculation, variable, by, **where):
    return change(calculation, variable, lambda old: old + by, **where)


def scale(calculation, variable, by, **where):
    return change(calculation, variable, lambda old: old * by, **where)


def put(calculation, variable, value, **where):
    return change(calculation, variable, lambda _: value, **where)


def backwards(calculation, variable, **where):
    return change(calculation, variable, lambda old: old.values[::-1], **where)


def distort(module, name, function):
    """For a claim about formulas, the data are what one of them returns."""

    def apply(results, monkeypatch):
        right = getattr(import_module(module), name)
        monkeypatch.setattr(f"{module}.{name}", lambda *given, **named: function(right(*given, **named)))

    return apply


def bind_as_measured(results, monkeypatch):
    for name in BOUND:
        miss = float(bound(results["mixed"], name, hole=True)) - CORONGIU_PAPER[f"table1/{name}/binding_experiment"]
        shift("mixed", "hole", miss * KCAL_PER_MOL, name=name)(results, monkeypatch)


def gaps_follow_barriers(results, monkeypatch):
    barriers = results["ethylene_barriers"].energy - results["dipole_energies"].energy
    change("dipoles", "resonance_energy", lambda old: 0 * old + barriers)(results, monkeypatch)


def one_term_larger(expansion):
    return re.sub(r"[\d/]+ (\([a-d]-)", r"99 \1", expansion.item(), count=1)


THEORY, DERIVATION = "mesomer.reproduce.papers.morales2009.theory", "mesomer.reproduce.papers.morales2009.derivation"
MORALES = {
    "fig1/ce_fails_at_dissociation": put("hf_ce", "charges", 0, distance=10000),
    "fig1/others_dissociate": shift("hf_gvb", "mulliken_charges", 0.02, distance=5.0),
    "fig1/gce_equals_ce_at_equilibrium": shift("hf_gce", "charges", 1e-5, model="I"),
    "fig1/gce1_follows_esp": scale("hf_gce", "charges", 2, model="I"),
    "fig1/gce2_follows_esp": scale("hf_gce", "charges", 2, model="II"),
    "fig2/gce1_mulliken_is_closest": scale("hf_gce", "mulliken_charges", 1.5, model="I"),
    "text/LiH/dissociates": shift("lih_gvb", "charges", 0.02),
    "text/NaCl/dissociates": put("nacl_models", "charges", 0, method="qeq"),
    "eq15/matches_determinants": distort("mesomer.analyses.charges.model3", "hamiltonian", lambda h: h + 1e-6),
    "eq22/matches_density": shift("hf_model3", "state_charges", 1e-6),
    "eq23/dissociation_limits": shift("hf_model3", "state_energy", 1e-3, state=2),
    "eq25/model_2minus_is_orthogonal": distort(DERIVATION, "matrices", lambda both: (both[0], both[0])),
    "eq33/follows_from_model3": distort(THEORY, "charge_energy", lambda energy: replace(energy, b=-energy.b)),
    "eq34/reduces_to_ce": distort(DERIVATION, "mapped_energy", lambda coefficients: 1.001 * coefficients),
    "eq42/four_maps": distort(THEORY, "charge_energy", lambda energy: replace(energy, b_tilde=energy.b)),
    "eq52/equals_eigenproblem": scale("hf_gce", "b_tilde", 300),
}
YORK_THEORY = "mesomer.reproduce.papers.york1995.theory"
YORK = {
    **{
        id: scale("refit", "rms_dipole", 1.2, name=id.split("/")[1])
        for id in recording.claims_of("york1995")
        if id.endswith("refit_no_worse")
    },
    "fig1/mu_correlates": shift("printed", "mu", 0.2, name="H2O"),
    "eq21/fukui_normalised": scale("printed", "fukui", 1.001, name="NH3"),
    "eq24/response_conserves_charge": shift("printed", "response_matrix", 1e-4),
    "eq28/matches_finite_field": distort(YORK_THEORY, "finite_field_polarizability", lambda alpha: 1.001 * alpha),
    "text/alpha_below_experiment": scale("printed", "alpha", 1.1, name="CH3CH3"),
    "text/planar_has_no_normal_response": shift("printed", "principal_alpha", 0.01),
    "text/reduces_to_qeq": distort(YORK_THEORY, "qeq", lambda charges: 1.001 * charges),
    "text/reduces_to_eem": distort(YORK_THEORY, "equalise", lambda charges: 1.001 * charges),
    "text/p_functions_improve": put("refit", "held_out_rms_dipole", 1, name="CH2O", functions="sp"),
}
RACINE = {
    "eq7/one_electron_bonds": shift("ethene_v", "determinant_tau", 1e-3),
    "text/symmetry_emerges": shift("radical", "coefficients", 0.01, set="vb", structure=1),
    "appendix3/huckel_projection": scale("huckel", "weights", 1.01, name="benzene"),
}
CORONGIU = {
    "fig1/hfhl_below_both": shift("curves", "level_energy", 1e-3, name="Be2", level="hf-hl"),
    "fig1/hfhl_dissociates": shift("curves", "atoms_energy", -0.02, name="O2"),
    "fig1/f2_bound_only_by_hfhl": shift("mixed_curves", "level_energy", -0.1, name="F2", level="hf"),
    "fig2/near_degeneracy_matters": shift("mixed", "level_energy", 0.04, name="B2"),
    "fig3/c2_state_order": shift("mixed", "level_energy", -0.05, name="3Pi_u"),
    "fig4/ionic_recovers_binding": shift("ionic", "level_energy", 0.04),
    "fig4/hydrides_improve": shift("ionic_hydrides", "level_energy", 0.05),
    # These two fail on our results, so the change mends them.
    "fig5/residual_peaks_at_n2": shift("ionic", "level_energy", 0.1, name="N2"),
    "fig7/coulomb_hole_binding": bind_as_measured,
}
INTERACTIONS = [f"{count}_electron_bond" for count in ("one", "two", "three")]
INTERACTIONS += [f"{kind}_repulsion" for kind in ("triplet", "three_electron", "four_electron")]
BRAIDA = {
    "h2/hf_is_half_ionic": put("two_centres", "expansion", "2 (a-b); 1 (a:); 1 (b:)", formula="mo_two_electron_bond"),
    "h2/hf_dissociates_wrongly": shift("h2_curves", "energy", 1e-3, method="vbscf"),
    "h2/quasi_classical_is_flat": shift("h2_curves", "quasi_classical_energy", -0.03),
    "h2/triplet_is_repulsive": shift("h2_triplet", "energy", -1e-3, distance=4.0),
    "h2/vbscf_equals_casscf": shift("h2_minimal", "energy", 1e-5, method="casscf"),
    "h2/delocalised_orbitals_hide_ionics": shift("h2_minimal", "energy", 1e-5, method="coulson-fischer"),
    "basis_limit/resonance_energy_shrinks": backwards("basis_limit", "resonance_energy", name="F2"),
    "water/lone_pairs_equivalent": put("two_centres", "expansion", "1 (a: b:); 1 (a-b)", formula="hybrid_lone_pairs"),
    "water/two_ionisation_energies": put("two_centres", "hamiltonian_formula", "0"),
    **{f"qualitative/{name}": put("two_centres", "energy_formula", "beta*S", formula=name) for name in INTERACTIONS},
    "qualitative/bond_bond_repulsion": put("four_centres", "energy_formula", "4*beta*S", system="chain"),
    "qualitative/huckel_column": put("two_centres", "energy_formula", "beta*S", formula="mo_triplet_repulsion"),
    "qualitative/determinant_overlap": put("four_centres", "overlap_formula", "S_ac**2*S_bd**2", system="general"),
    "qualitative/o2_triplet_is_lower": put("four_centres", "energy_formula", "-9*beta*S", formula="triplet"),
    "qualitative/allyl_structure_energies": put("allyl", "energy_formula", "-beta*S", formula="III"),
    "qualitative/allyl_third_structure_redundant": put("allyl", "overlap_formula", "S**2", formula="sum"),
    "dipoles/ozone_more_diradical_than_s3": scale("allylic", "weights", 2, name="S3"),
    "dipoles/barrier_falls_with_weight": put("dipoles", "weights", 0.9, name="diazonium/O"),
    # This fails on our results, so the change mends it.
    "dipoles/barrier_rises_with_gap": gaps_follow_barriers,
    "dipoles/gaps_converge_at_ts": scale("bent_dipoles", "resonance_energy", 5),
    "dipoles/barrier_follows_distortion": shift("distorted_energies", "energy", 0.1, name="azomethine/CH2"),
    "dipoles/ethylene_like_acetylene": shift("acetylene_barriers", "energy", 0.01),
    "sn2/state_correlation_diagram": shift("sn2", "energy", -0.05, step=1.0),
    "tcne/mo_vb_mapping": change("four_centres", "expansion", one_term_larger, system="TCNE", formula="first"),
    "tcne/gvb_does_not_bind": shift("tcne_casscf", "state_energy", -0.1, distance=2.9),
    "tcne/needs_structures_5_6": shift("tcne", "diabatic_energy", -0.1),
}
CHANGES = {
    "morales2009": MORALES,
    "york1995": YORK,
    "racine2016": RACINE,
    "braida2013": BRAIDA,
    "corongiu2007": CORONGIU,
}


@cache
def recorded(paper):
    results, sections = recording.read(paper)
    found = {}
    for title in set(sections.values()):
        claims = [claim for claim in sections if sections[claim] == title]
        found |= recording.verdicts(recording.sections_of(paper)[title], results, claims)
    return results, sections, found


@pytest.mark.parametrize("paper", papers())
def test_every_claim_has_a_change(paper):
    assert sorted(CHANGES[paper]) == sorted(recording.claims_of(paper))


@pytest.mark.parametrize(("paper", "claim"), [(paper, claim) for paper in CHANGES for claim in CHANGES[paper]])
def test_other_data_give_the_other_verdict(paper, claim, monkeypatch):
    results, sections, before = recorded(paper)
    changed = dict(results)
    CHANGES[paper][claim](changed, monkeypatch)
    after = recording.verdicts(recording.sections_of(paper)[sections[claim]], changed, [claim])
    assert after[claim] is not before[claim]
