"""Atomic parameters of the charge-equilibration models."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from mesomer.analyses.charges.table import PARAMETERS
from mesomer.core.errors import InputError, quote, suggest
from mesomer.core.integrals.slater import Slater
from mesomer.core.molecule import element, period
from mesomer.core.units import ANGSTROM, EV

_HYDROGEN_EXPONENT = 1.0698

Overrides = Mapping[str, Mapping[str, float]]


@dataclass(frozen=True)
class AtomParameters:
    """E(Q) = χQ + ηQ² (Morales, eq 1) and the exponent of the valence ns orbital, in atomic units."""

    symbol: str
    chi: float
    eta: float
    zeta: float

    @property
    def orbital(self) -> Slater:
        return Slater(period(self.symbol), self.zeta)

    def at_charge(self, charge: float) -> "AtomParameters":
        """Return hydrogen with ζ = ζ0 + Q and η = η0 (1 + Q/ζ0) (Rappé and Goddard). Others do not change."""
        if self.symbol != "H":
            return self
        # The orbital has to stay bound while an iteration passes through unphysical charges.
        zeta = max(self.zeta + min(charge, 1.0), 0.05)
        return replace(self, zeta=zeta, eta=self.eta * zeta / self.zeta)


def _shipped(symbol: str) -> dict[str, float]:
    """Rappé and Goddard's charges come from ζ = (2n + 1)/4R, and not from the exponents that their table prints."""
    if symbol not in PARAMETERS:
        return {}
    chi, eta, radius = PARAMETERS[symbol]
    zeta = _HYDROGEN_EXPONENT if symbol == "H" else (2 * period(symbol) + 1) / (4 * radius * ANGSTROM)
    return {"chi": chi, "eta": eta, "zeta": zeta}


def atom_parameters(symbols: Sequence[str], overrides: Overrides | None = None) -> list[AtomParameters]:
    """Return each atom's parameters: the shipped ones, but for any ``chi``, ``eta`` (eV) or ``zeta`` given."""
    given = checked_overrides(overrides or {})
    found = {}
    for symbol in dict.fromkeys(symbols):
        values = _shipped(symbol) | given.get(symbol, {})
        if missing := [key for key in ("chi", "eta", "zeta") if key not in values]:
            raise InputError(
                f"there are no charge parameters for {symbol}. Give its {', '.join(missing)} in your own "
                "parameters; the shipped ones end at Lr."
            )
        found[symbol] = AtomParameters(symbol, values["chi"] * EV, values["eta"] * EV, values["zeta"])
    return [found[symbol] for symbol in symbols]


def checked_overrides(overrides: object) -> dict[str, dict[str, float]]:
    """Return a user's parameters by element symbol, or say what is wrong with them."""
    if not isinstance(overrides, Mapping):
        raise InputError("parameters go by element, as in H: {chi: 4.5, eta: 6.9, zeta: 1.07}.")
    table = {element(str(label)): _checked(label, given) for label, given in overrides.items()}
    if len(table) < len(overrides):
        raise InputError("an element stands twice. Parameters go by element, not by atom.")
    return table


def _checked(label: str, given: object) -> dict[str, float]:
    limits = {"chi": (-1e3, 1e3), "eta": (1e-3, 1e3), "zeta": (0.05, 50.0)}
    if not isinstance(given, Mapping):
        raise InputError(f"the parameters of {label} must read like {{chi: 4.5, eta: 6.9, zeta: 1.07}}.")
    values = {str(key).lower(): value for key, value in given.items()}
    for key, value in values.items():
        if key not in limits:
            raise InputError(f"{label} has the unknown parameter {quote(key)}. {suggest(key, limits)}")
        low, high = limits[key]
        if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
            raise InputError(f"{key} of {label} must be a number from {low:g} to {high:g}, not {quote(value)}.")
    return {key: float(value) for key, value in values.items()}
