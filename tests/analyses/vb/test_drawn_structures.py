"""What a result's drawing shows."""

from mesomer import to_pyscf, valence_bond
from mesomer.analyses.vb.view import VBView
from mesomer.chemistry.drawing.skeleton import lay_out
from molecules import benzyne, build


def test_structures_that_weigh_nothing_are_left_out():
    result = valence_bond(
        to_pyscf(build("P 0 0 0; F 0 0 1.6; F 0 0 -1.6; H 1.4 0 0; H -.7 1.2124 0; H -.7 -1.2124 0"), "3-21g"),
        active="1-2 1-3",
    )
    captions = [text.get_text() for text in VBView(result).drawing().axes[0].texts if text.get_text().endswith("%")]
    assert abs(result.weights["chirgwin_coulson"]).min() < 1e-4
    assert captions and not any(" 0.0%" in f" {caption}" for caption in captions)


def test_a_pair_across_a_ring_is_no_bond_of_the_skeleton():
    molecule = benzyne(4)
    result = valence_bond(to_pyscf(molecule, "sto-3g"), active="1. 4.")
    assert "C1-C4" in result.structures and not lay_out(molecule, result.wave_function.lewis).graph.has_edge(0, 3)
