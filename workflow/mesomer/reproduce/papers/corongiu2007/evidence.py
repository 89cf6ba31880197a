"""The rows that confirm little."""

from mesomer.reproduce.scoring.evidence import construction, convention

# All that has a Heitler-London part, but for the noble gases, whose HF-HL is their Hartree-Fock function.
_WITH_STRUCTURES = (
    "table3/*/binding/*hl*",
    "table3/*/total/*_re",
    "c2_states/*/hfhl_*",
    "text/H2/binding/hfhl_ionic",
    "fig[1-5]/*",
)
_WITH_HOLE = ("table4/*/binding", "table4/*re", "*/coulomb_hole*")

CAVEATS = (
    convention(
        "bond diagrams",
        "A structure is a bond diagram over the configurations of Table 2, with Li's 2p added for the footnote of "
        "Table 3. The first step keeps the occupations that make the most bonds, in all their spin pairings, since "
        "one pairing alone does not dissociate. We chose this after pure atomic terms had disagreed. "
        "The ionic functions of H2 and O2 have the numbers of structures that the text gives.",
        *_WITH_STRUCTURES,
        *_WITH_HOLE,
    ),
    convention(
        "many d and f functions",
        "Each atom has the occupied kinds of shell of aug-cc-pV6Z (5Z for Li and Be), and the others up to f of "
        "aug-cc-pV5Z. We chose this after fewer polarisation functions had disagreed.",
        *_WITH_STRUCTURES,
        *_WITH_HOLE,
    ),
    convention(
        "a hole that follows the shell",
        "HF-HL-Ch is HF-HL(S,T) with a hole whose exponent is proportional to the density. It is calibrated on atoms "
        "alone, but we chose its form after one exponent for the whole atom had disagreed.",
        *_WITH_HOLE,
    ),
    convention(
        "the configurations of the atoms apart",
        "Which configurations mix in the free atoms follows from our reading of the structures as bond diagrams.",
        "table3/[BC]*/total/hfhl_dissociated",
    ),
    convention(
        "H2 by Hartree-Fock",
        "The text calls this value HF-HL(1,1). It agrees only after we have taken it for the Hartree-Fock one.",
        "text/H2/binding/hf",
    ),
    construction(
        "a tolerance wider than the repulsion",
        "Two separate atoms would agree too.",
        "text/?e2/total/hfhl_re",
    ),
    convention(
        "Li2's total at the (1,1) level",
        "The paper says so only for N2 and O2, but its own binding energy implies it for Li2 too.",
        "table3/Li2/total/hfhl_re",
    ),
    construction(
        "the hole's calibration",
        "The hole gives each atom its exact energy. That fixes the energies apart, and the totals of He2, Be2 and "
        "Ne2, which bind by less than the tolerance. He2's tolerance also exceeds its binding energy.",
        "table4/*/total_dissociated",
        "table4/[HBN]e2/total_re",
        "table4/He2/binding",
    ),
    construction(
        "the variational principle",
        "The lowest root of a mixture cannot lie above either of its parts.",
        "fig1/hfhl_below_both",
    ),
)
