"""What the report shows of this paper."""

from mesomer.reproduce.papers.morales2009 import curves, evidence, theory

CITATION = "J. A. Morales, J. Phys. Chem. A 2009, 113, 6004."
ABSTRACT = (
    "Charge equilibration (CE) leaves charge on the atoms of a broken bond. Morales derives it from a "
    "two-electron, three-state valence-bond model, and finds the term that it lost: the electronegativity "
    "difference should be multiplied by the overlap of the two atoms. This VB/GCE model dissociates into "
    "neutral atoms. We redo the derivation symbolically and test the charges against GVB(1/2) for HF, LiH "
    "and NaCl."
)
CAVEATS = evidence.CAVEATS
SECTIONS = (
    curves.table1,
    curves.hydrogen_fluoride,
    curves.lithium_hydride,
    curves.sodium_chloride,
    theory.model3,
    theory.four_maps,
)
