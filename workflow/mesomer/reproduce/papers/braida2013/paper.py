"""What the report shows of these lectures."""

from mesomer.reproduce.papers.braida2013 import (
    basics,
    bonds,
    cycloadditions,
    dipoles,
    evidence,
    hybrids,
    pancake,
    qualitative,
    resonance,
)

CITATION = "B. Braïda, Valence Bond theory, lectures at the ICS summer school, 2013."
ABSTRACT = (
    "Four lectures that run from Heitler and London's H2, through ab initio VBSCF, BOVB and VBCI, to qualitative "
    "rules, the reactivity of 1,3-dipoles and the pancake bond of the TCNE dimer. They are slides, so many numbers "
    "come without a basis or a geometry; each caption says what we used."
)
CAVEATS = evidence.CAVEATS
SECTIONS = (
    basics.hydrogen,
    hybrids.methane_bonds,
    hybrids.carbon_hydrogen,
    basics.overlaps,
    basics.rumer_counts,
    basics.benzene_tails,
    basics.basis_limit_figure,
    bonds.ladder,
    bonds.mixed_d_functions,
    bonds.energies,
    bonds.survey,
    resonance.formamide_resonance,
    resonance.formamide_barrier,
    cycloadditions.failed_rules,
    dipoles.ozone_family,
    dipoles.other_choices,
    dipoles.weights,
    cycloadditions.barriers,
    resonance.substitution,
    qualitative.formulas,
    pancake.structures,
    pancake.binding,
    pancake.comparisons,
    pancake.lengths,
)
