"""What the report shows of this paper."""

from mesomer.reproduce.papers.corongiu2007 import curves, evidence, figures, reasons, tables

CITATION = (
    "G. Corongiu, Multiple bonds and excited states from the Hartree-Fock-Heitler-London method, "
    "J. Phys. Chem. A 2007, 111."
)
ABSTRACT = (
    "A Hartree-Fock function and a Heitler-London one, mixed, bind the diatomics from H2 to Ne2 and dissociate "
    "properly. The paper prints neither its basis, nor its structures, nor its Coulomb hole, so this is a "
    "reconstruction. Every table and curve has one reading of the structures, as bond diagrams, and one recipe for "
    'the basis. Both are stated under "What confirms little", and the last tables show pure atomic terms and other '
    "choices beside them."
)
CAVEATS = evidence.CAVEATS
SECTIONS = (
    reasons.first_step,
    reasons.further_states,
    reasons.ionic_level,
    reasons.hole,
    tables.atoms,
    tables.states,
    tables.first_step,
    tables.binding,
    tables.coulomb_hole,
    tables.carbon_states,
    curves.first_curves,
    curves.near_degeneracy,
    curves.carbon_curves,
    figures.ionic_binding,
    figures.ionic_minima,
    curves.hole_curves,
    figures.hole_binding,
    curves.against_tables,
    tables.inconsistencies,
)
