# NH3 + CH3Cl -> CH3NH3+ + Cl-. Water favours the products' ionic structures, so the crossing comes earlier and lower.
title: A Menshutkin reaction in the gas phase and in water

calculations:
  menshutkin:
    molecule: ../geometries/menshutkin.xyz
    scan: frames
    method: vbscf
    active: reacting
    sweep: {solvent: [gas, water]}
