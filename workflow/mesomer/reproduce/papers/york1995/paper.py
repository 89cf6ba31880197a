"""What the report shows of this paper."""

from mesomer.reproduce.papers.york1995 import evidence, reasons, tables, theory

CITATION = (
    "D. M. York, A Generalized Formulation of Electronegativity Equalization from Density-Functional Theory, 1995."
)
ABSTRACT = (
    "York expands the energy about the molecule's own density, and not about neutral atoms. With one Slater s "
    "function an atom, he fits the response to LDA dipoles induced by a charge on the solvent-accessible surface. "
    "We run one LDA/aug-cc-pVDZ calculation for each probe, at B3LYP/6-31G* geometries, test his parameters on "
    "them, fit our own, and add the p functions that he left for the future."
)
CAVEATS = evidence.CAVEATS
SECTIONS = (
    reasons.basis,
    reasons.methane_alpha,
    tables.table1,
    tables.table2,
    tables.figure1,
    tables.p_functions,
    tables.large_basis,
    theory.identities,
)
