"""The rows that confirm little."""

from mesomer.reproduce.scoring.evidence import construction, convention

CAVEATS = (
    convention(
        "the rms of a component",
        "Table I does not say whether its dipole error is that of the vector or of one Cartesian component. We took "
        "the one that agrees.",
        "table1/*/rms_dipole",
    ),
    convention(
        "the total dipole, and the basis of the probes",
        "The relative error is that of the total dipole, and not of the induced one. We found that by trial, and chose "
        "aug-cc-pVDZ for the LDA dipoles with the errors of water and methane in view.",
        "table1/*_dipole",
    ),
    construction(
        "a refit to the same error",
        "The refit minimises the very error by which it is judged.",
        "table2/*/refit_no_worse",
    ),
    construction(
        "an identity of the model",
        "The normalisation, the conservation of charge, the finite-field derivative and the two older models follow "
        "from the equations, and s functions in a plane cannot respond across it. These rows check our code.",
        "eq2[148]/*",
        "text/planar_has_no_normal_response",
        "text/reduces_to_*",
    ),
)
