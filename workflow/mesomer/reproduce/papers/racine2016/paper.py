"""What the report shows of this paper."""

from mesomer.reproduce.papers.racine2016 import allyl, ethene, evidence

CITATION = "J. Racine, D. Hagebaum-Reignier, Y. Carissan and S. Humbel, J. Comput. Chem. 2016, 37, 771."
ABSTRACT = (
    "Any molecular-orbital wave function can be projected on Lewis structures, and the overlap of the two, the trust "
    "factor τ, says how faithful that reading is. The paper does so for two states each of the allyl cation and "
    "radical, and for the N and V states of ethene, in 6-311+G(d). Our phases make neighbouring orbitals overlap "
    "positively and the first of the largest coefficients positive."
)
CAVEATS = evidence.CAVEATS
SECTIONS = (
    allyl.cation_tables,
    allyl.undetermined_orbital,
    allyl.radical_tables,
    allyl.symmetry,
    ethene.table5,
    ethene.ground_state,
    ethene.v_state,
    allyl.huckel_lewis,
)
