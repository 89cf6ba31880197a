title: Stored by the second release of format version 1

calculations:
  states:
    molecule: {atoms: Li 0 0 0; H 0 0 1.6}
    basis: sto-3g
    active: {bond: [1, 2]}
    method: vbscf
    states: 2
  solvated:
    molecule: {atoms: F 0 0 0; H 0 0 0.92}
    basis: 6-31g
    active: {bond: [1, 2]}
    method: vbscf
    sweep: {solvent: [water, 2.0]}
  perturbed: {molecule: {atoms: H 0 0 0; H 0 0 0.74}, basis: 6-31g, active: {bond: [1, 2]}, method: vbpt2}
  charges: {molecule: water.xyz, method: qtpie}
