"""The rows that confirm little."""

from mesomer.report.evidence import construction

CAVEATS = (
    construction(
        "an identity of the model",
        "The normalisation, the conservation of charge, the finite-field derivative and the two older models follow "
        "from the equations, and s functions in a plane cannot respond across it. These rows check our code.",
        "eq2[148]/*",
        "text/planar_has_no_normal_response",
        "text/reduces_to_*",
    ),
)
