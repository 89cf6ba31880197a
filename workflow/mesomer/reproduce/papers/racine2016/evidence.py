"""The rows that confirm little."""

from mesomer.reproduce.scoring.evidence import construction, convention

CAVEATS = (
    convention(
        "the recipes of the references",
        "The allyl geometries and their state-specific CASSCF, and a RAS space that is wider than Appendix 1 reads, "
        "were found by looking for the printed gaps and numbers of determinants.",
        "table[13]/casscf/gap",
        "table5/*/determinants",
    ),
    convention(
        "a saddle point for VR",
        "In RAS[2,2] the state VR is a saddle point of the orbitals, which we found by looking for the printed values.",
        "table5/ras22/VR/*",
    ),
    construction(
        "zero would agree too",
        "The printed value is no larger than its tolerance.",
        "table2/*/vb/A1/cb",
        "table4/projected/*/cdi",
        "table4/*/B1/cdi",
        "table[68]/ras26/relative_energy",
        "table8/covalent/tau",
        "table9/*/w4",
    ),
    construction(
        "the same function regrouped",
        "Eq 7 sorts the same determinants in another way, which cannot change the trust factor.",
        "eq7/one_electron_bonds",
    ),
    construction(
        "zero by symmetry",
        "A structure that is its own mirror image has no part in a state of the other symmetry.",
        "table2/*/B2/c[cd]",
        "table4/*/lewis3/A2/cd",
    ),
    construction(
        "normalised weights",
        "The weights of a normalised function sum to one, so this row checks our code.",
        "appendix3/huckel_projection",
    ),
)
