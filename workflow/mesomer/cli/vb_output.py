"""What ``mesomer vb`` prints."""

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mesomer.cli import geometry, terminal

if TYPE_CHECKING:
    from mesomer.analyses.vb.solution import Solution, State


def print_json(result: "Solution") -> None:
    fields = (
        *("method", "energy", "converged", "evaluations", "structures", "davidson_correction", "warnings"),
        *("mean_field_energy", "active", "formal_charges", "structure_count", "equivalent_structures"),
        *("correlation", "reference_energy", "energy_error", "solvent", "setup"),
        *("electronic_state", "degenerate", "unconfined_energy", "gradient_kind"),
    )
    diabatic = [
        {
            "structures": subset,
            "energy": energy,
            "resonance_energy": result.resonance_energies[subset],
            "properties": terminal.plain_properties(result.diabatic_properties[subset]),
            "gradient": result.diabatic_gradients[subset].tolist() if result.diabatic_gradients else None,
            "relaxed": geometry.plain_geometry(result.diabatic_relaxed.get(subset)),
            "adiabatic_resonance_energy": result.adiabatic_resonance_energies.get(subset),
        }
        for subset, energy in result.diabatic_energies.items()
    ]
    data = {key: getattr(result, key) for key in fields} | {
        **_state(result),
        "states": [{"root": state.root, "energy": state.energy, **_state(state)} for state in result.states],
        "weight_errors": None if result.weight_errors is None else result.weight_errors.tolist(),
        "weights_by_pairs": result.weights_by_pairs.tolist(),
        "diabatic": diabatic,
        "region": result.region
        and {"atoms": [a + 1 for a in result.region.atoms], "frozen_pairs": result.region.frozen},
        "gradient": None if result.gradient is None else result.gradient.tolist(),
        "relaxed": geometry.plain_geometry(result.relaxed),
    }
    print(json.dumps(data))


def _state(state: "State | Solution") -> dict[str, Any]:
    return {
        "coefficients": state.coefficients.tolist(),
        "weights": {kind: values.tolist() for kind, values in state.weights.items()},
        "properties": terminal.plain_properties(state.properties),
    }


def print_table(result: "Solution") -> None:
    from mesomer.core.basis.mole import from_pyscf
    from mesomer.core.units import KCAL_PER_MOL

    name, count = from_pyscf(result.mol).species, result.structure_count
    name += f" in {result.solvent}" if result.solvent else ""
    print(f"{result.method} of {name}: {count} structure{'s' * (count > 1)}, {result.mol.nao} basis functions")
    if result.correlation:
        error = result.energy_error
        energy = f"{result.energy:.8f}" if error is None else f"{result.energy:.5f} ± {error:.5f}"
        print(f"Energy {energy} hartree, by {result.correlation}")
        print(f"Before {result.reference_energy:.8f} hartree, converged in {result.evaluations} evaluations")
    else:
        mean = f", the average of {len(result.states)} states" * bool(result.states)
        print(f"Energy {result.energy:.8f} hartree{mean}, converged in {result.evaluations} evaluations")
    if result.davidson_correction is not None:
        print(f"With the Davidson correction {result.energy + result.davidson_correction:.8f} hartree")
    print(_beside_mean_field(result))
    if result.electronic_state:
        print(f"State  {result.electronic_state}")
    if result.unconfined_energy is not None:
        print(f"CASSCF {result.unconfined_energy:.5f} hartree, for the same active space with no orbital confined")
    print(terminal.active_line(result.active["electrons"], result.active["orbitals"]))
    if result.region:
        print(f"Region {result.region.sentence(result.mol)}")
    print(f"Set-up {result.setup}", end="\n\n")
    groups = [[number - 1 for number in group] for group in result.equivalent_structures]
    if count <= terminal.MOST_ROWS:
        groups = [[index] for index in terminal.heaviest(result.weights)]
    if result.states:
        _print_states(result)
    else:
        columns = result.weights | ({} if result.weight_errors is None else {"error": result.weight_errors})
        terminal.print_structures(result.structures, result.coefficients, columns, groups[: terminal.MOST_ROWS], count)
    if count > terminal.MOST_ROWS and not result.states:
        terminal.print_pairs(result.weights_by_pairs)
    print(f"\n{terminal.LEGEND}")
    if result.correlation and result.weight_errors is None:
        print(f"The weights are those of VBSCF, which {result.method} leaves as they are.")
    if result.formal_charges is None:
        print(terminal.NO_CHARGES)
    for subset, resonance in result.resonance_energies.items():
        print(
            f"Structure {' + '.join(map(str, subset))} alone: {result.diabatic_energies[subset]:.8f} hartree, "
            f"resonance energy {round(resonance / KCAL_PER_MOL, 1) + 0.0:.1f} kcal/mol"
        )


def _print_states(result: "Solution") -> None:
    from mesomer.core.units import EV

    for state in result.states:
        first, rows = state is result.states[0], [[index] for index in terminal.heaviest(state.weights)[:12]]
        above = "" if first else f", {(state.energy - result.states[0].energy) / EV:.3f} eV above"
        print("\n" * (not first) + f"State {state.root}: {state.energy:.8f} hartree{above}")
        terminal.print_structures(result.structures, state.coefficients, state.weights, rows, result.structure_count)


def _beside_mean_field(result: "Solution") -> str:
    from mesomer.core.units import KCAL_PER_MOL

    name = "ROHF" if result.mol.spin else "RHF"
    if result.mean_field_energy is None:
        return f"{name} did not converge, so there is nothing to compare with"
    energy, subject = (result.states[0].energy, "the lowest state") if result.states else (result.energy, "this result")
    gap = (energy - result.mean_field_energy) / KCAL_PER_MOL
    side = "above" if gap > 0 else "below"
    return f"{name:<6} {result.mean_field_energy:.8f} hartree; {subject} lies {abs(gap):.1f} kcal/mol {side} it"


def print_properties(result: "Solution") -> None:
    from mesomer.analyses.vb.solution import named_properties

    for title, own in named_properties(result).items():
        terminal.print_properties(title, own, result.mol, list(result.wave_function.labeller.names.values()))


def file_of_state(out: Path, state: str) -> Path:
    """A diabatic state's geometry stands beside that of the whole, as in out.structure1+2.xyz."""
    return geometry.beside(out, state.replace(" ", "")) if re.search("[0-9]", state) else out


def print_geometry(result: "Solution", out: Path | None) -> None:
    from mesomer.analyses.vb.surface import state_name
    from mesomer.core.units import KCAL_PER_MOL

    if out:
        print()
        for relaxed in result.minima:
            geometry.print_relaxed(relaxed, file_of_state(out, relaxed.state))
        for subset, energy in result.adiabatic_resonance_energies.items():
            print(f"The adiabatic resonance energy of {state_name(subset)} is {energy / KCAL_PER_MOL:.1f} kcal/mol")
        geometry.print_bond_lengths(result.minima)
    gradients = {} if result.gradient is None else {(): result.gradient} | result.diabatic_gradients
    for subset, gradient in gradients.items():
        geometry.print_gradient(f"{state_name(subset)} ({result.gradient_kind})", gradient, result.mol)
