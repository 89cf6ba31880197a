title: Stored by format version 1

calculations:
  bond:
    molecule: {atoms: Li 0 0 0; H 0 0 1.6}
    basis: sto-3g
    active: {bond: [1, 2]}
    scan: {bond: [1, 2], distances: [1.6, 2.5]}
    diabatic: {covalent: [1]}
    sweep: {method: [vbscf, l-bovb]}
  lewis: {molecule: allyl.xyz, method: project, basis: sto-3g, active: {pi: true}}
  fit: {molecule: {atoms: H 0 0 0; H 0 0 0.74}, method: response, basis: 6-31g, probe: {density: 0.03}}
