calculations:
  stretch:
    molecule: {atoms: H 0 0 0; H 0 0 0.74}
    active: {bond: [1, 2]}
    basis: 6-31g
    scan: {bond: [1, 2], distances: [0.74, 1.5, 5]}
    sweep: {method: [hl, vbscf]}
