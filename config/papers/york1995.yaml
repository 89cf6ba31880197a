title: Electronegativity equalization from density-functional theory

define:
  molecules: &molecules
    H2O: &H2O {molecule: ../geometries/york1995/H2O.xyz}
    NH3: &NH3 {molecule: ../geometries/york1995/NH3.xyz}
    PH3: &PH3 {molecule: ../geometries/york1995/PH3.xyz}
    CH4: &CH4 {molecule: ../geometries/york1995/CH4.xyz}
    CH3OH: &CH3OH {molecule: ../geometries/york1995/CH3OH.xyz}
    CH3F: &CH3F {molecule: ../geometries/york1995/CH3F.xyz}
    CH3Cl: &CH3Cl {molecule: ../geometries/york1995/CH3Cl.xyz}
    CH3NH2: &CH3NH2 {molecule: ../geometries/york1995/CH3NH2.xyz}
    CH3NO: &CH3NO {molecule: ../geometries/york1995/CH3NO.xyz}
    CH2O: &CH2O {molecule: ../geometries/york1995/CH2O.xyz}
    CH3CHO: &CH3CHO {molecule: ../geometries/york1995/CH3CHO.xyz}
    CH3CH3: &CH3CH3 {molecule: ../geometries/york1995/CH3CH3.xyz}
    CH3OCH3: &CH3OCH3 {molecule: ../geometries/york1995/CH3OCH3.xyz}
    HCOOH: &HCOOH {molecule: ../geometries/york1995/HCOOH.xyz}

calculations:
  # Table I follows from the parameters of Table II.
  printed:
    method: response
    basis: aug-cc-pvdz
    sweep:
      name:
        H2O: &printed_H2O
          <<: *H2O
          parameters:
            O: {zeta: 1.825, f: 0.0}
            H: {zeta: 2.396, f: 0.0}
        NH3: &printed_NH3
          <<: *NH3
          parameters:
            N: {zeta: 1.538, f: -4.0}
            H: {zeta: 1.938, f: -0.095}
        PH3:
          <<: *PH3
          parameters:
            P: {zeta: 1.589, f: 0.048}
            H: {zeta: 1.642, f: -0.002}
        CH4: &printed_CH4
          <<: *CH4
          parameters:
            C: {zeta: 1.980, f: -0.088}
            H: {zeta: 2.042, f: 0.0}
        CH3OH:
          <<: *CH3OH
          parameters:
            C: {zeta: 1.526, f: 0.056}
            H3: {zeta: 1.967, f: 0.010}
            O: {zeta: 2.784, f: -0.043}
            H6: {zeta: 3.901, f: -0.050}
        CH3F: &printed_CH3F
          <<: *CH3F
          parameters:
            C: {zeta: 4.002, f: -0.001}
            H: {zeta: 2.068, f: 0.0}
            F: {zeta: 3.179, f: 0.0}
        CH3Cl:
          <<: *CH3Cl
          parameters:
            C: {zeta: 1.114, f: -4.0}
            H: {zeta: 1.658, f: -0.007}
            Cl: {zeta: 2.997, f: 0.155}
        CH3NH2: &printed_CH3NH2
          <<: *CH3NH2
          parameters:
            C: {zeta: 1.530, f: 0.671}
            H3: {zeta: 1.856, f: 0.054}
            N: {zeta: 2.477, f: -0.320}
            H6: {zeta: 3.433, f: -0.103}
        CH3NO:
          <<: *CH3NO
          parameters:
            C: {zeta: 1.524, f: -0.141}
            H4: {zeta: 1.839, f: -0.011}
            O: {zeta: 2.391, f: -0.008}
            N: {zeta: 3.118, f: 0.018}
            H5: {zeta: 2.820, f: 0.0}
        CH2O: &printed_CH2O
          <<: *CH2O
          parameters:
            C: {zeta: 1.315, f: -4.0}
            H: {zeta: 2.074, f: 0.0}
            O: {zeta: 2.576, f: 0.017}
        CH3CHO:
          <<: *CH3CHO
          parameters:
            C1: {zeta: 1.405, f: -0.593}
            H5: {zeta: 1.865, f: -0.045}
            C2: {zeta: 8.0, f: 4.0}
            H4: {zeta: 2.990, f: 0.024}
            O: {zeta: 3.588, f: 0.019}
        CH3CH3:
          <<: *CH3CH3
          parameters:
            C: {zeta: 1.976, f: -0.133}
            H: {zeta: 2.315, f: -0.040}
        CH3OCH3:
          <<: *CH3OCH3
          parameters:
            C: {zeta: 2.964, f: -0.187}
            H: {zeta: 2.985, f: -0.014}
            O: {zeta: 1.419, f: 0.276}
        HCOOH: &printed_HCOOH
          <<: *HCOOH
          parameters:
            C: {zeta: 1.795, f: 0.116}
            H4: {zeta: 2.699, f: 0.023}
            O2: {zeta: 2.345, f: 0.010}
            O3: {zeta: 3.355, f: -0.074}
            H5: {zeta: 2.668, f: -0.033}
  refit:
    method: response
    basis: aug-cc-pvdz
    folds: 4
    sweep: {name: *molecules, functions: [s, sp]}
  # The paper's basis was a compact numerical one, of 4s4p2d and 3s2p functions. This one has nearly that shape.
  # It is tried on the three molecules that differ, and on four small ones that agree.
  compact_basis:
    method: response
    basis: 6-311g(2d,2p)
    sweep:
      name:
        H2O: *printed_H2O
        NH3: *printed_NH3
        CH4: *printed_CH4
        CH3F: *printed_CH3F
        CH3NH2: *printed_CH3NH2
        CH2O: *printed_CH2O
        HCOOH: *printed_HCOOH
  # Methane's polarizability against its bond length, which the paper does not print.
  methane:
    <<: *printed_CH4
    method: response
    probe: null
    sweep:
      bonds:
        "1.08": {molecule: {atoms: C 0 0 0; H .6235 .6235 .6235; H .6235 -.6235 -.6235; H -.6235 .6235 -.6235; H -.6235 -.6235 .6235}}
        "1.10": {molecule: {atoms: C 0 0 0; H .6351 .6351 .6351; H .6351 -.6351 -.6351; H -.6351 .6351 -.6351; H -.6351 -.6351 .6351}}
  # And with one digit of hydrogen's exponent changed.
  methane_misprint:
    <<: *CH4
    method: response
    basis: aug-cc-pvdz
    parameters: {C: {zeta: 1.980, f: -0.088}, H: {zeta: 2.142, f: 0.0}}
  large_basis: {<<: *NH3, method: response, basis: aug-cc-pvtz}
