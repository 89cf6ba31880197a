"""The paper's derivations, checked on the stored integrals of HF, and its misprints."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import xarray as xr
from numpy.polynomial import Polynomial

from mesomer.analyses.charges import model3 as model
from mesomer.analyses.charges.gce import MAPS, ChargeEnergy, charge_energy
from mesomer.analyses.charges.parameters import atom_parameters
from mesomer.chemistry.drawing import plots
from mesomer.core.units import ANGSTROM, EV
from mesomer.reproduce.papers.morales2009 import derivation
from mesomer.reproduce.papers.morales2009.curves import EQUILIBRIUM
from mesomer.reproduce.scoring.exhibits import Exhibit, Finding, Plot, Value, provided
from mesomer.studies.labels import settings_of
from mesomer.studies.methods.charges.model3 import stored_integrals

EXACT = 1e-9
_SMALL_RATIO = 0.3


def _identity(id: str, source: str, residuals: list, remark: str = "") -> Value:
    largest = max(float(np.abs(residual).max()) for residual in residuals)
    return Value(
        id,
        largest < EXACT,
        source,
        f"The largest residual along the HF curve is {largest:.0e}. {remark}".strip(),
    )


def model3(hf_model3: xr.Dataset) -> Iterator[Exhibit]:
    near = hf_model3.sel(distance=slice(None, 5.0))
    figure, (energies, charges) = plots.panels(2)
    for state, label in enumerate(("ground state", "second state", "third state")):
        curve = near.sel(state=state)
        energies.plot(near.distance, (curve.state_energy - near.h_a - near.h_b) / EV, label=label)
        charges.plot(near.distance, curve.state_charges.isel(atom=0))
    energies.set(xlabel="distance (Å)", ylabel="energy above the atoms (eV)", ylim=(-5, 30))
    charges.set(xlabel="distance (Å)", ylabel="Mulliken charge on F (e)")
    energies.legend()
    bound = near.sel(distance=EQUILIBRIUM)
    caption = "The three states of model 3 for HF, with every integral exact." + provided(
        bound.h_a > bound.h_b and bound.state_charges[0, 0] > 0,
        "On a core of charge +1, fluorine's 2s orbital binds less than hydrogen's 1s, so the polarity comes right only "
        "with the empirical χ of Table 1.",
    )
    yield Plot("model3", caption, figure)
    yield from _exact_model(near)
    yield _limits(hf_model3.isel(distance=-1))
    yield from _approximations(near)
    yield from _misprints(near.sel(distance=EQUILIBRIUM))


def _exact_model(near: xr.Dataset) -> Iterator[Value]:
    exact_h, exact_s = derivation.matrices()
    matrices, populations, crossed = [], [], []
    for distance in near.distance:
        point = near.sel(distance=distance)
        x = stored_integrals(point)
        overlap = derivation.evaluate(exact_s, x)
        matrices += [
            model.hamiltonian(x) - derivation.evaluate(exact_h, x),
            model.overlap_matrix(x.s) - overlap,
        ]
        crossed.append(overlap[0, 1] - overlap[0, 2])
        for vector, charge in zip(point.state_coefficients.values, point.state_charges.values[:, 0], strict=True):
            populations.append(derivation.density(vector, x.s)[0] @ [1, x.s] - (1 - charge))
    yield _identity("eq15/matches_determinants", "hf_model3", matrices, "This is with the misprint in H23 corrected.")
    yield _identity("eq22/matches_density", "hf_model3", populations)
    yield _identity("eq25/model_2minus_is_orthogonal", "hf_model3", crossed)


def _limits(far: xr.Dataset) -> Value:
    x = stored_integrals(far)
    fragments = np.array([x.h_a + x.h_b, 2 * x.h_b + x.j_b, 2 * x.h_a + x.j_a])
    order = np.argsort(fragments)
    error = float(np.abs(far.state_energy.values - fragments[order]).max())
    pure = np.allclose(far.state_charges.values[:, 0], np.array([0, 1, -1])[order])
    note = f"At {float(far.distance):.0f} Å they are within {error:.0e} hartree, which is the ions' attraction."
    return Value("eq23/dissociation_limits", error < 1e-4 and pure and order[0] == 0, "hf_model3", note)


def _approximations(near: xr.Dataset) -> Iterator[Value]:
    """Compare the derived coefficients with the closed forms, for χ and η from the model's own eq 18."""
    s0 = float(near.s.sel(distance=EQUILIBRIUM))
    tabulated = atom_parameters(["F", "H"], settings_of(near)["parameters"])
    general, classical, maps = [], [], []
    for distance in near.distance.values:
        x = stored_integrals(near.sel(distance=distance))
        atoms = [
            replace(atom, chi=-h - j / 2, eta=j / 2)
            for atom, h, j in zip(tabulated, (x.h_a, x.h_b), (x.j_a, x.j_b), strict=True)
        ]
        closed = charge_energy(atoms, distance * ANGSTROM, x.s / s0, perturbed=True)
        derived = {
            name: derivation.evaluate(derivation.mapped_energy(name), x, s0).ravel() - [x.h_a + x.h_b, 0, 0]
            for name in MAPS
        }
        general.append(derived["2-"] - [closed.a, closed.b, closed.c])
        for name, coefficients in derived.items():
            energy = Polynomial(coefficients)
            (charge,) = energy.deriv().roots()
            maps.append((np.array(closed.stationary(name)) - [charge, energy(charge)]) / max(1, abs(energy(charge))))
        constant, linear, quadratic = derivation.evaluate(derivation.mapped_energy("2-"), x, s0=x.s).ravel()
        chi_a, chi_b = atoms[0].chi - x.v_a - x.j_ab, atoms[1].chi - x.v_b - x.j_ab
        interaction = x.j_ab + x.v_a + x.v_b + x.nuclear
        eq6 = [x.h_a + x.h_b, chi_a - chi_b, atoms[0].eta + atoms[1].eta - x.j_ab]
        classical.append(np.array([constant - interaction, linear, quadratic]) - eq6)
    yield _identity("eq33/follows_from_model3", "hf_model3", general, "SymPy applies the approximations.")
    yield _identity("eq34/reduces_to_ce", "hf_model3", classical)
    yield _identity("eq42/four_maps", "hf_model3", maps, "For the primed maps the stationary point is a maximum.")


def _misprints(point: xr.Dataset) -> Iterator[Finding]:
    x = stored_integrals(point)
    h, s = (derivation.evaluate(matrix, x) for matrix in derivation.matrices())
    literal = 2 * x.h_ab * x.s + x.k_ab + (1 + x.s**2) * x.nuclear
    yield Finding(
        "Eq 15: the nuclear term of H23 is S²/R, not (1 + S²)/R",
        f"For HF at equilibrium the determinants give {h[1, 2]:.4f} hartree, and the printed formula {literal:.4f}.",
        abs(literal - h[1, 2] - x.nuclear) < EXACT,
    )
    vector = point.state_coefficients.values[0]
    electrons = np.sum(model.density_matrix(vector, x.s) * [[1, x.s], [x.s, 1]])
    yield Finding(
        "Eq 21: the last term of P_AB is 2 c2 c3 S",
        f"With it the ground state holds {electrons:.4f} electrons, and as printed "
        f"{electrons - 2 * vector[1] * vector[2] * x.s**2:.4f}.",
        abs(electrons - 2) < EXACT < abs(vector[1] * vector[2] * x.s),
    )
    yield Finding(
        "Eq 44: c2(2+) lacks the factor c2",
        f"The sum of the ionic structures has the norm {np.sqrt(s[1:, 1:].sum()):.4f} = √(2(1 + S²)). That multiplies "
        "c2; "
        "as printed, a purely covalent state would have an ionic coefficient over 1.",
        abs(s[1:, 1:].sum() - 2 * (1 + x.s**2)) < EXACT,
    )
    yield Finding(
        "Eq A2: the third diagonal term is c3² H33",
        f"It is printed with H22, and they differ: {h[2, 2]:.4f} and {h[1, 1]:.4f} hartree.",
        abs(h[2, 2] - h[1, 1]) > EXACT,
    )
    yield Finding(
        "Eq A3: the last term is −q² H23",
        f"The map has c2 c3 = −q²/2. H23 is {h[1, 2]:.4f} hartree, but approximation V drops it, so eq 33 stands.",
        abs(h[1, 2]) > EXACT,
    )
    symmetric = np.array([0.9, 0.3, 0.3]) / np.sqrt(np.array([0.9, 0.3, 0.3]) @ s @ [0.9, 0.3, 0.3])
    yield Finding(
        'Eq 40: the "+" maps carry no charge',
        f"With c2 = c3 both atoms are alike, and eq 22 puts {model.mulliken_population(symmetric, x.s):.6f} electrons "
        "on each. "
        "The printed −2QS would hold for both atoms, and not conserve the total.",
        abs(model.mulliken_population(symmetric, x.s) - 1) < EXACT,
    )


def four_maps(hf_gce: xr.Dataset) -> Iterator[Exhibit]:
    data = hf_gce.sel(model="I")
    figure, axes = plots.panels(2, 2, sharex=True)
    for index, name in enumerate(MAPS):
        curve, colour = data.sel(map=name), plots.PALETTE[index]
        charges, energies = axes[index // 2], axes[2 + index // 2]
        charges.plot(data.distance, curve.map_charge, color=colour, label=f"map {name}")
        charges.plot(data.distance, curve.two_state_charge, ":", color=colour, label="its two-state root")
        energies.plot(data.distance, curve.map_energy / EV, color=colour)
        energies.plot(data.distance, curve.two_state_energy / EV, ":", color=colour)
        charges.set(ylabel="Q on F (e)")
        charges.legend()
        energies.set(xlabel="distance (Å)", ylabel="energy above the atoms (eV)")
    caption = (
        "The four maps of section 2.C for HF, with the parameters of VB/GCE I: stationary charges and energies "
        "(eqs 41 and 42), and the exact roots of the two-state problems (eq 49)."
    )
    yield Plot("maps", caption, figure)
    point = data.sel(distance=EQUILIBRIUM)
    energy = ChargeEnergy(*(float(point[name]) for name in ("a", "b", "b_tilde", "c", "scaled_overlap")))
    orders = np.array([_error_orders(energy, name) for name in MAPS])
    yield Value(
        "eq52/equals_eigenproblem",
        bool(np.all(orders > 2.9)),
        "hf_gce",
        f"As H12 shrinks, the error falls with the power {orders[:, 0].min():.1f} in the charge and "
        f"{orders[:, 1].min():.1f} in the energy.",
    )
    yield Finding(
        "The optima of the primed maps are maxima",
        f"Their curvature is −2C = {-2 * energy.c / EV:.1f} eV at equilibrium, as befits the excited root.",
        energy.c > 0,
    )
    yield Finding(
        'Second order is not enough for the "+" maps',
        f"Eq 51 needs |H12| ≪ H22 − H11. At equilibrium the ratio is {abs(energy.b / 2 / energy.c):.2f} for the "
        f'"−" maps and {abs(energy.b_tilde / 2 / energy.c):.2f} for the "+" maps.',
        abs(energy.b_tilde / 2 / energy.c) > max(abs(energy.b / 2 / energy.c), _SMALL_RATIO),
    )


def _error_orders(energy: ChargeEnergy, name: str) -> np.ndarray:
    """Return the powers of H12 in the differences between a map's optimum and the exact root."""
    scaled = [replace(energy, b=energy.b * scale, b_tilde=energy.b_tilde * scale) for scale in (0.02, 0.01)]
    errors = [np.abs(np.subtract(weak.stationary(name), weak.two_state(name))) for weak in scaled]
    return np.log2(errors[0] / errors[1])
