"""Units as multiples of the atomic unit: ``1.4 * ANGSTROM`` is in bohr, ``energy / EV`` in eV (CODATA 2018)."""

ANGSTROM = 1 / 0.529177210903
EV = 1 / 27.211386245988
KCAL_PER_MOL = 1 / 627.5094740631
