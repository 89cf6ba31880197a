"""What the report shows of these lectures."""

from mesomer.papers.braida2013 import basics, bonds, dipoles, pancake, qualitative, resonance

CITATION = "B. Braïda, Valence Bond theory, lectures at the ICS summer school, 2013."
ABSTRACT = (
    "Four lectures that run from Heitler and London's H2, through ab initio VBSCF, BOVB and VBCI, to qualitative "
    "rules, the reactivity of 1,3-dipoles and the pancake bond of the TCNE dimer. They are slides, so many numbers "
    "come without a basis or a geometry; each caption says what we used."
)
SECTIONS = (
    basics.hydrogen,
    basics.overlaps,
    basics.rumer_counts,
    basics.basis_limit_figure,
    bonds.ladder,
    bonds.energies,
    bonds.survey,
    resonance.formamide_resonance,
    dipoles.ozone_family,
    dipoles.weights,
    dipoles.barriers,
    resonance.substitution,
    qualitative.formulas,
    pancake.dimer,
    pancake.comparisons,
)
