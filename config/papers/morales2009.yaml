title: Charge equilibration from a valence-bond model

define:
  # Table 1. Set I is Rappé and Goddard's, with the exponents that their table prints in place of our default ones.
  set_one: &set_one
    F: {zeta: 0.9206}
    Li: {zeta: 0.4174}
    Na: {zeta: 0.4364}
    Cl: {zeta: 0.9154}
  hf: &hf
    molecule: {atoms: F 0 0 0; H 0 0 0.9171}
    scan:
      bond: [1, 2]
      distances: [0.5, 0.6, 0.7, 0.8, 0.9171, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2.0, 2.2, 2.4, 2.6,
                  2.8, 3.0, 3.25, 3.5, 3.75, 4.0, 4.5, 5.0]
  # In set II, fluorine's eta is J_AA/2 (eq 18).
  set_two: &set_two
    F: {chi: 10.41, eta: 4.5502, zeta: 0.9206}
    H: {chi: 7.180, eta: 7.49, zeta: 1.6020}
  lih: &lih
    molecule: {atoms: H 0 0 0; Li 0 0 1.596}
    scan:
      bond: [1, 2]
      distances: [1.2, 1.4, 1.596, 1.7, 1.8, 1.9, 2.0, 2.25, 2.5, 2.75, 3.0, 3.25, 3.5, 4.0, 4.5, 5.0, 6.0, 7.0, 8.0, 10.0]
  nacl: &nacl
    molecule: {atoms: Cl 0 0 0; Na 0 0 2.361}
    scan:
      bond: [1, 2]
      distances: [1.8, 2.0, 2.361, 2.7, 3.0, 3.5, 4.0, 4.5, 5.0, 5.25, 5.5, 5.75, 6.0, 6.5, 7.0, 8.0, 9.0, 10.0, 12.0, 14.0]

calculations:
  hf_ce:
    <<: *hf
    method: qeq
    parameters: *set_one
    scan: {bond: [1, 2], distances: [0.5, 0.6, 0.7, 0.8, 0.9171, 1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 10000]}
    sweep: {hydrogen_iteration: [true, false]}
  hf_gce:
    <<: *hf
    method: gce
    equilibrium: 0.9171
    sweep:
      model:
        I: {parameters: *set_one}
        II: {parameters: *set_two}
        II as printed: {parameters: *set_two, perturbed: true, hydrogen_iteration: false}
  hf_gvb: {<<: *hf, method: casscf, basis: 6-31g**, active: {bond: [1, 2]}}
  hf_model3:
    <<: *hf
    method: model3
    parameters: *set_one
    scan:
      bond: [1, 2]
      distances: [0.5, 0.6, 0.7, 0.8, 0.9171, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 2.4, 2.8, 3.2, 3.6, 4.0, 4.5, 5.0, 10000]
  lih_models: {<<: *lih, parameters: *set_one, sweep: {method: [qeq, gce], hydrogen_iteration: [true, false]}}
  lih_gvb: {<<: *lih, method: casscf, basis: 6-31g, active: {bond: [1, 2]}}
  nacl_models: {<<: *nacl, parameters: *set_one, sweep: {method: [qeq, gce]}}
  nacl_gvb: {<<: *nacl, method: casscf, basis: 3-21g, active: {bond: [1, 2]}}
