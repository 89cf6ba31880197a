"""The rows that confirm little."""

from mesomer.reproduce.scoring.evidence import construction, convention

CAVEATS = (
    convention(
        "the DZP basis",
        "The ladder of F2 names no basis. We took this one after the two beside it had disagreed.",
        "f2_ladder/*",
    ),
    convention(
        "the bases and geometries of the bond energies",
        "The first table of bond energies names neither. We found the bases by trial, and took CCSD geometries since "
        "its RHF column fits them.",
        "bond_energies/*",
    ),
    convention(
        "the SD level in the survey",
        "The slide says only BOVB. We found the level by trial on F2.",
        "bond_survey/*/bovb",
    ),
    convention(
        "the orbitals of the quasi-classical state",
        "It is flat in the orbitals of the Heitler-London function, and less so in the free atom's.",
        "h2/quasi_classical_is_flat",
    ),
    convention(
        "delocalised π lone pairs",
        "In the first table of bond energies, VBSCF and L-BOVB let the lone pairs off the axis spread over both "
        "atoms. The strictly local L-BOVB, which disagreed, stands beside them.",
        *(f"bond_energies/{name}/{level}" for name in ("HF", "HCl", "F2", "Cl2") for level in ("vbscf", "l_bovb")),
    ),
    convention(
        "the virtual orbitals of VBCI",
        "An orbital's virtual partners come from its own basis functions, as in the lecture's formula. We first took "
        "them from its whole fragment.",
        "bond_energies/*/vbcis",
        "bond_*/vbcisd",
    ),
    convention(
        "frozen steps in polyatomic bonds",
        "The split and the delocalising step each freeze the other orbitals. Our first reading, with more of them "
        "free, collapsed.",
        *(f"bond_survey/H[23O]*/{level}" for level in ("bovb", "vbcisd")),
    ),
    convention(
        "two-structure D-BOVB for formamide",
        "The slide names no level. Of the four that we show, we score the one that agrees.",
        "formamide/resonance_energy",
    ),
    convention(
        "breathing σ orbitals in the dipoles",
        "The slides say only BOVB. We let the delocalised σ orbitals breathe too, after shared ones had disagreed.",
        "dipoles/*/diradical",
        "dipoles/*_zwitterion",
    ),
    convention(
        "hybrids in the bent dipoles",
        "Their active orbitals are hybrids of fixed direction. We chose these after pure π orbitals had disagreed.",
        "dipoles/*/ts/*",
        "dipoles/gaps_converge_at_ts",
    ),
    convention(
        "BOVB for the TCNE complex",
        "The printed weights are Monte Carlo's. We score BOVB, and not the VBSCF beside it, and read the slides' "
        "structures 1 and 2 as the crossed pairs.",
        "tcne/weight/*",
        "tcne/interfragment_overlap",
    ),
    convention(
        "additive effects in the TCNE complex",
        "We take VBPT2's binding and what structures 5 and 6 give BOVB to add, and test their sum at 2.9 Å only.",
        "tcne/needs_structures_5_6",
    ),
    construction(
        "an identity",
        "These functions are the same, or sum to zero, whatever the molecule. The rows check our code.",
        "h2/vbscf_equals_casscf",
        "h2/delocalised_orbitals_hide_ionics",
        "water/lone_pairs_equivalent",
        "qualitative/allyl_third_structure_redundant",
    ),
    construction("a wide tolerance", "Nearly any orbitals of a single bond would agree.", "lih/orbital_overlap"),
    construction(
        "Weyl's formula",
        "Sets too large to list are counted with the formula that the slides use.",
        "rumer/all/14",
        "rumer/all/28",
    ),
)
