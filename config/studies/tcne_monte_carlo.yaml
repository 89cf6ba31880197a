# Jastrow-VB weights of the axial TCNE complex. This is for a cluster: see docs/performance.md for what it costs.
title: The pancake bond by Monte Carlo

calculations:
  weights:
    molecule: ../geometries/tcne/axial.xyz
    method: vb-qmc
    basis: ccecp-cc-pvdz
    samples: 20000
    runs: 100
    active:
      fragments:
        lower: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
        upper: [11, 12, 13, 14, 15, 16, 17, 18, 19, 20]
        cation: [21]
        other cation: [22]
        a: {atoms: [1, 3, 4, 5, 6], functions: pzdxzdyz}
        b: {atoms: [2, 7, 8, 9, 10], functions: pzdxzdyz}
        c: {atoms: [11, 13, 14, 15, 16], functions: pzdxzdyz}
        d: {atoms: [12, 17, 18, 19, 20], functions: pzdxzdyz}
      inactive: {lower: 17, upper: 17, cation: 4, other cation: 4, a: 2, b: 2, c: 2, d: 2}
      orbitals: [a, b, c, d]
    structures:
      ["1-4 2: 3:", "2-3 1: 4:", "1-3 2: 4:", "2-4 1: 3:", "1-2 3: 4:", "3-4 1: 2:",
       "1: 2: 3:", "1: 2: 4:", "1: 3: 4:", "2: 3: 4:"]
