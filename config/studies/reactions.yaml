title: State-correlation diagrams from geometries alone
calculations:
  sn2:
    molecule: ../geometries/anions/sn2_complex.xyz
    scan: {through: [../geometries/transition_states/sn2.xyz, ../geometries/sn2_product.xyz], steps: 4}
    method: vbscf
    active: reacting
  abstraction:
    molecule: ../geometries/abstraction/reactants.xyz
    scan:
      through: [../geometries/abstraction/transition_state.xyz, ../geometries/abstraction/products.xyz]
      steps: 4
    method: vbscf
    active: reacting
