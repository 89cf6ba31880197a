"""The rows that confirm little."""

from mesomer.reproduce.scoring.evidence import construction, convention

CAVEATS = (
    convention(
        "our reading of VB/GCE II",
        "It takes the unperturbed χ, with the hydrogen iteration. We found it by looking for a reading that fits the "
        "paper's claim, and plot the printed one beside it.",
        "fig1/gce2_follows_esp",
        "fig2/gce1_mulliken_is_closest",
    ),
    convention(
        "the hydrogen iteration",
        "The paper does not say that hydrogen's exponent and hardness follow its charge, nor which χ VB/GCE I takes. "
        "We chose both with its numbers and claims in view.",
        "text/HF/ce_charge",
        "fig1/gce1_follows_esp",
    ),
    convention(
        "a corrected misprint",
        "Eq 15 matches the determinants only after we have corrected its nuclear term.",
        "eq15/matches_determinants",
    ),
    construction(
        "an identity of the model",
        "The scaled overlap is defined to be 1 at equilibrium, where VB/GCE I then is CE. The covalent structure "
        "overlaps both ionic ones equally, so their difference is orthogonal to it.",
        "fig1/gce_equals_ce_at_equilibrium",
        "eq25/model_2minus_is_orthogonal",
    ),
)
