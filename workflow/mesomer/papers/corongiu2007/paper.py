"""What the report shows of this paper."""

from mesomer.papers.corongiu2007 import figures, reasons, tables

CITATION = (
    "G. Corongiu, Multiple bonds and excited states from the Hartree-Fock-Heitler-London method, "
    "J. Phys. Chem. A 2007, 111."
)
ABSTRACT = (
    "A Hartree-Fock function and a Heitler-London one, mixed, bind the diatomics from H2 to Ne2 and dissociate "
    "properly. The paper prints neither its basis nor its Coulomb hole, and its list of atomic states is garbled, so "
    "this is a reconstruction. Our tables use the s and p sets of aug-cc-pV6Z (5Z for Li and Be) with the "
    "polarisation shells of cc-pVTZ, at the experimental distances. Our curves use cc-pVDZ."
)
SECTIONS = (
    reasons.basis_sweep,
    reasons.further_states,
    reasons.ionic_level,
    reasons.hole,
    tables.atoms,
    tables.states,
    tables.first_step,
    tables.binding,
    tables.coulomb_hole,
    tables.carbon_states,
    figures.first_curves,
    figures.near_degeneracy,
    figures.carbon_curves,
    figures.binding_energies,
    tables.inconsistencies,
)
