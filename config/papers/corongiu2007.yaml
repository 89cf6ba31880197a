title: The Hartree-Fock-Heitler-London method, from H2 to Ne2

define:
  # The paper's basis is not printed, but its atoms are at the Hartree-Fock limit. So the s and p sets are saturated.
  saturated: &saturated {basis: aug-cc-pv6z, polarisation: cc-pvtz}
  # Half the exact energies at dissociation in Table 1. The Coulomb hole is calibrated on these and nothing else.
  hole: &hole
    coulomb_hole:
      He: -2.903724
      Li: -7.47806
      Be: -14.667385
      B: -24.6539
      C: -37.845
      N: -54.5893
      O: -75.0674
      F: -99.73415
      Ne: -128.9383
  # The experimental distances of Table 1, and the ground states.
  H2: &H2
    molecule: {atoms: H 0 0 0; H 0 0 1.4, unit: bohr}
    term: 1Sigma_g+
    configuration: 1sg2
    states: &H [H 2S 1s1]
  He2: &He2
    molecule: {atoms: He 0 0 0; He 0 0 5.62, unit: bohr}
    term: 1Sigma_g+
    configuration: 1sg2 1su2
    states: &He [He 1S 1s2]
  Li2: &Li2
    molecule: {atoms: Li 0 0 0; Li 0 0 5.051, unit: bohr}
    term: 1Sigma_g+
    configuration: 1sg2 1su2 2sg2
    states: &Li [Li 2S 2s1]
  Be2: &Be2
    molecule: {atoms: Be 0 0 0; Be 0 0 4.63, unit: bohr}
    term: 1Sigma_g+
    configuration: 1sg2 1su2 2sg2 2su2
    states: &Be [Be 1S 2s2]
  B2: &B2
    molecule: {atoms: B 0 0 0; B 0 0 3.0047, unit: bohr}
    term: 3Sigma_g-
    configuration: 1sg2 1su2 2sg2 2su2 1pu2
    states: &B [B 2P 2s2 2p1]
  C2: &C2
    molecule: {atoms: C 0 0 0; C 0 0 2.348, unit: bohr}
    term: 1Sigma_g+
    configuration: 1sg2 1su2 2sg2 2su2 1pu4
    states: &C [C 3P 2s2 2p2]
  N2: &N2
    molecule: {atoms: N 0 0 0; N 0 0 2.0743, unit: bohr}
    term: 1Sigma_g+
    configuration: 1sg2 1su2 2sg2 2su2 3sg2 1pu4
    states: &N [N 4S 2s2 2p3]
  O2: &O2
    molecule: {atoms: O 0 0 0; O 0 0 2.2819, unit: bohr}
    term: 3Sigma_g-
    configuration: 1sg2 1su2 2sg2 2su2 3sg2 1pu4 1pg2
    states: &O [O 3P 2s2 2p4]
  F2: &F2
    molecule: {atoms: F 0 0 0; F 0 0 2.6682, unit: bohr}
    term: 1Sigma_g+
    configuration: 1sg2 1su2 2sg2 2su2 3sg2 1pu4 1pg4
    states: &F [F 2P 2s2 2p5]
  Ne2: &Ne2
    molecule: {atoms: Ne 0 0 0; Ne 0 0 5.84, unit: bohr}
    term: 1Sigma_g+
    configuration: 1sg2 1su2 2sg2 2su2 3sg2 3su2 1pu4 1pg4
    states: &Ne [Ne 1S 2s2 2p6]
  # Table 2. Its labels are garbled, so we trust its configurations. We add the lowest term of each.
  Li2_mixed: &Li2_mixed
    <<: *Li2
    states:
      [Li 2S 2s1, Li 2P 2p1]
  Be2_mixed: &Be2_mixed
    <<: *Be2
    states:
      [Be 1S 2s2, Be 3P 2s1 2p1, Be 1S 2p2, Be 1D 2p2, Be 3P 2p2]
  B2_mixed: &B2_mixed
    <<: *B2
    states:
      [B 2P 2s2 2p1, B 4S 2p3, B 2P 2p3, B 2D 2p3, B 4P 2s1 2p2, B 2P 2s1 2p2, B 2D 2s1 2p2]
  C2_mixed: &C2_mixed
    <<: *C2
    states:
      [C 3P 2s2 2p2, C 1S 2s2 2p2, C 1D 2s2 2p2, C 5S 2s1 2p3, C 3P 2s1 2p3, C 3P 2p4, C 1S 2p4, C 1D 2p4]
  N2_mixed: &N2_mixed
    <<: *N2
    states:
      [N 4S 2s2 2p3, N 2D 2s2 2p3]
  O2_mixed: &O2_mixed
    <<: *O2
    states:
      [O 3P 2s2 2p4, O 1D 2s2 2p4, O 1S 2s2 2p4]
  H2_ionic: &H2_ionic
    <<: *H2
    states:
      [H 2S 1s1, H+ 1S, H- 1S 1s2, H- 1S 2p2]
  Li2_ionic: &Li2_ionic
    <<: *Li2
    states:
      [Li 2S 2s1, Li 2P 2p1, Li+ 1S 1s2, Li- 1S 2s2]
  Be2_ionic: &Be2_ionic
    <<: *Be2
    states:
      [Be 1S 2s2, Be 3P 2s1 2p1, Be 1S 2p2, Be 1D 2p2, Be 3P 2p2, Be+ 2S 2s1, Be+ 2P 2p1, Be- 2S 2s2 3s1,
       Be- 2S 2s1 3s2, Be- 2P 2s2 2p1, Be- 2S 2s1 2p2, Be- 2P 2p3]
  B2_ionic: &B2_ionic
    <<: *B2
    states:
      [B 2P 2s2 2p1, B 4S 2p3, B 2P 2p3, B 2D 2p3, B 4P 2s1 2p2, B 2P 2s1 2p2, B 2D 2s1 2p2, B+ 1S 2s2, B+ 3P 2p2,
       B+ 1S 2p2, B+ 3P 2s1 2p1, B- 3P 2s2 2p2, B- 3P 2s1 2p3, B- 1D 2s1 2p3, B- 3S 2s1 2p3]
  C2_ionic: &C2_ionic
    <<: *C2
    states:
      [C 3P 2s2 2p2, C 1S 2s2 2p2, C 1D 2s2 2p2, C 5S 2s1 2p3, C 3P 2s1 2p3, C 3P 2p4, C 1S 2p4, C 1D 2p4,
       C2+ 1S 2s2, C2+ 1S 2p2, C2+ 1D 2p2, C2+ 3P 2p2, C2+ 3P 2s1 2p1, C+ 2P 2s1 2p2, C+ 2S 2s1 2p2,
       C+ 2D 2s1 2p2, C2- 1S 2s2 2p4, C2- 1D 2s2 2p4, C2- 3P 2s2 2p4, C2- 3P 2s1 2p5, C- 2P 2s2 2p3,
       C- 2D 2s2 2p3, C- 2S 2s1 2p4, C- 2D 2s1 2p4, C- 2P 2s1 2p4, C- 2P 2p5]
  N2_ionic: &N2_ionic
    <<: *N2
    states:
      [N 4S 2s2 2p3, N 2D 2s2 2p3, N+ 3P 2s2 2p2, N+ 1D 2s2 2p2, N+ 1S 2s2 2p2, N2+ 2P 2s2 2p1, N3+ 1S 2s2,
       N- 3P 2s2 2p4, N- 1D 2s2 2p4, N- 1S 2s2 2p4, N2- 2P 2s2 2p5, N3- 1S 2s2 2p6]
  O2_ionic: &O2_ionic
    <<: *O2
    states:
      [O 3P 2s2 2p4, O 1D 2s2 2p4, O 1S 2s2 2p4, O+ 4S 2s2 2p3, O+ 2P 2s2 2p3, O2+ 3P 2s2 2p2, O- 2P 2s2 2p5,
       O2- 1S 2s2 2p6]
  F2_ionic: &F2_ionic
    <<: *F2
    states:
      [F 2P 2s2 2p5, F+ 1D 2s2 2p4, F- 1S 2s2 2p6]
  triplet_pi: &triplet_pi
    molecule: {atoms: C 0 0 0; C 0 0 2.479, unit: bohr}
    term: 3Pi_u
    configuration: 1sg2 1su2 2sg2 2su2 3sg1 1pu3
  triplet_sigma: &triplet_sigma
    molecule: {atoms: C 0 0 0; C 0 0 2.587, unit: bohr}
    term: 3Sigma_g-
    configuration: 1sg2 1su2 2sg2 2su2 3sg2 1pu2
  # To 40 bohr.
  short: &short {bond: [1, 2], distances: {start: 0.45, stop: 21.167, points: 36, spacing: geometric}}
  normal: &normal {bond: [1, 2], distances: {start: 0.9, stop: 21.167, points: 36, spacing: geometric}}
  long: &long {bond: [1, 2], distances: {start: 1.8, stop: 21.167, points: 30, spacing: geometric}}

calculations:
  atoms:
    method: atom
    basis: aug-cc-pv6z
    sweep:
      name:
        H2: {states: *H}
        He2: {states: *He}
        Li2: {states: *Li, basis: aug-cc-pv5z}
        Be2: {states: *Be, basis: aug-cc-pv5z}
        B2: {states: *B}
        C2: {states: *C}
        N2: {states: *N}
        O2: {states: *O}
        F2: {states: *F}
        Ne2: {states: *Ne}
  # HF-HL(1,1): one molecular and one atomic function.
  first:
    <<: *saturated
    method: hf*-hl
    sweep:
      name:
        H2: *H2
        He2: *He2
        Li2: {<<: *Li2, basis: aug-cc-pv5z}
        Be2: {<<: *Be2, basis: aug-cc-pv5z}
        B2: *B2
        C2: *C2
        N2: *N2
        O2: *O2
        F2: *F2
        Ne2: *Ne2
        3Pi_u: {<<: [*triplet_pi, *C2]}
        3Sigma_g: {<<: [*triplet_sigma, *C2]}
  # HF-HL(S,T): with the other terms and the nearly degenerate configurations.
  mixed:
    <<: *saturated
    method: hf*-hl
    sweep:
      name:
        Li2: {<<: *Li2_mixed, basis: aug-cc-pv5z}
        Be2: {<<: *Be2_mixed, basis: aug-cc-pv5z}
        B2: *B2_mixed
        C2: {<<: [*C2_mixed, *hole]}
        N2: *N2_mixed
        O2: *O2_mixed
        F2: *F2
        3Pi_u: {<<: [*triplet_pi, *C2_mixed, *hole]}
        3Sigma_g: {<<: [*triplet_sigma, *C2_mixed, *hole]}
  # HF-HL-i, and the Coulomb hole on it.
  ionic:
    <<: [*saturated, *hole]
    method: hf*-hl
    sweep:
      name:
        H2: *H2_ionic
        He2: *He2
        Li2: {<<: *Li2_ionic, basis: aug-cc-pv5z}
        Be2: {<<: *Be2_ionic, basis: aug-cc-pv5z}
        B2: *B2_ionic
        C2: *C2_ionic
        N2: *N2_ionic
        O2: *O2_ionic
        F2: *F2_ionic
        Ne2: *Ne2
  fluorine_apart:
    <<: [*saturated, *F2]
    method: atomic-hl
    molecule: {atoms: F 0 0 0; F 0 0 40, unit: bohr}
  # A few distances about the experimental one, for a parabola.
  minima:
    <<: *hole
    method: hf-hl
    basis: cc-pvdz
    sweep:
      name:
        H2: {<<: *H2_ionic, scan: {bond: [1, 2], distances: [0.711, 0.741, 0.77]}}
        Li2: {<<: *Li2_ionic, scan: {bond: [1, 2], distances: [2.566, 2.673, 2.78]}}
        B2: {<<: *B2_ionic, scan: {bond: [1, 2], distances: [1.526, 1.59, 1.654, 1.717]}}
        C2: {<<: *C2_ionic, scan: {bond: [1, 2], distances: [1.193, 1.243, 1.292]}}
        N2: {<<: *N2_ionic, scan: {bond: [1, 2], distances: [1.054, 1.098, 1.142]}}
        O2: {<<: *O2_ionic, scan: {bond: [1, 2], distances: [1.159, 1.208, 1.256]}}
        F2: {<<: *F2_ionic, scan: {bond: [1, 2], distances: [1.355, 1.412, 1.468, 1.525, 1.581]}}
  curves:
    <<: *hole
    method: hf-hl
    basis: cc-pvdz
    sweep:
      name:
        H2: {<<: *H2, scan: *short}
        He2: {<<: *He2, scan: *long}
        Li2: {<<: *Li2, scan: *long}
        Be2: {<<: *Be2, scan: *long}
        B2: {<<: *B2, scan: *normal}
        C2: {<<: *C2, scan: *normal}
        N2: {<<: *N2, scan: *normal}
        O2: {<<: *O2, scan: *normal}
        F2: {<<: *F2, scan: *normal}
        Ne2: {<<: *Ne2, scan: *long}
        3Pi_u: {<<: [*triplet_pi, *C2], scan: *normal}
        3Sigma_g: {<<: [*triplet_sigma, *C2], scan: *normal}
  mixed_curves:
    <<: *hole
    method: hf-hl
    basis: cc-pvdz
    sweep:
      name:
        Be2: {<<: *Be2_mixed, scan: *long}
        B2: {<<: *B2_mixed, scan: *normal}
        C2: {<<: *C2_mixed, scan: *normal}
        N2: {<<: *N2_mixed, scan: *normal}
        O2: {<<: *O2_mixed, scan: *normal}
        3Pi_u: {<<: [*triplet_pi, *C2_mixed], scan: *normal}
        3Sigma_g: {<<: [*triplet_sigma, *C2_mixed], scan: *normal}
  bases:
    method: hf*-hl
    sweep:
      basis: [cc-pvdz, aug-cc-pvdz, cc-pvtz]
      name: {Be2: *Be2, B2: *B2, C2: *C2, N2: *N2, O2: *O2, F2: *F2}
  # The first function with its electrons paired bond by bond, and not atom by atom.
  paired:
    method: hl
    active:
      fragments:
        a: {atoms: [1], functions: spzdzz}
        b: {atoms: [2], functions: spzdzz}
        ax: {atoms: [1], functions: pxdxz}
        bx: {atoms: [2], functions: pxdxz}
        ay: {atoms: [1], functions: pydyz}
        by: {atoms: [2], functions: pydyz}
      inactive: {a: 2, b: 2}
      orbitals: [a, b, ax, bx, ay, by]
    basis: aug-cc-pvdz
    sweep:
      name:
        N2: {molecule: {atoms: N 0 0 0; N 0 0 2.0743, unit: bohr}, structures: [1-2 3-4 5-6]}
        O2:
          molecule: {atoms: O 0 0 0; O 0 0 2.2819, unit: bohr, multiplicity: 3}
          structures: ["1-2 3: 6: 4. 5.", "1-2 4: 5: 3. 6."]
  # How much the ionic level depends on the reading of Table 2, and on the basis.
  ion_lists:
    method: hf*-hl
    sweep:
      basis: [cc-pvdz, cc-pvtz]
      name:
        H2/as listed: *H2_ionic
        H2/without H⁻(2p²): {<<: *H2, states: [H 2S 1s1, H+ 1S, H- 1S 1s2]}
        O2/as listed: *O2_ionic
        O2/with O⁺(²D):
          <<: *O2
          states:
            [O 3P 2s2 2p4, O 1D 2s2 2p4, O 1S 2s2 2p4, O+ 4S 2s2 2p3, O+ 2D 2s2 2p3, O+ 2P 2s2 2p3, O2+ 3P 2s2 2p2,
             O- 2P 2s2 2p5, O2- 1S 2s2 2p6]
        F2/as listed: *F2_ionic
        F2/with F⁺(¹S): {<<: *F2, states: [F 2P 2s2 2p5, F+ 1D 2s2 2p4, F+ 1S 2s2 2p4, F- 1S 2s2 2p6]}
  # Distances from K. P. Huber and G. Herzberg, Constants of Diatomic Molecules (1979).
  hydrides: &hydrides
    method: hf-hl
    basis: cc-pvtz
    sweep:
      name:
        LiH: &LiH
          molecule: {atoms: Li 0 0 0; H 0 0 1.596}
          term: 1Sigma+
          configuration: 1s2 2s2
          states: [Li 2S 2s1, H 2S 1s1]
        BeH: &BeH
          molecule: {atoms: Be 0 0 0; H 0 0 1.343}
          term: 2Sigma+
          configuration: 1s2 2s2 3s1
          states: [Be 1S 2s2, Be 3P 2s1 2p1, Be 1S 2p2, H 2S 1s1]
        BH: &BH
          molecule: {atoms: B 0 0 0; H 0 0 1.232}
          term: 1Sigma+
          configuration: 1s2 2s2 3s2
          states: [B 2P 2s2 2p1, B 2P 2p3, H 2S 1s1]
        CH: &CH
          molecule: {atoms: C 0 0 0; H 0 0 1.12}
          term: 2Pi
          configuration: 1s2 2s2 3s2 1p1
          states: [C 3P 2s2 2p2, C 3P 2p4, H 2S 1s1]
        NH: &NH
          molecule: {atoms: N 0 0 0; H 0 0 1.036}
          term: 3Sigma-
          configuration: 1s2 2s2 3s2 1p2
          states: [N 4S 2s2 2p3, H 2S 1s1]
        OH: &OH
          molecule: {atoms: O 0 0 0; H 0 0 0.97}
          term: 2Pi
          configuration: 1s2 2s2 3s2 1p3
          states: [O 3P 2s2 2p4, H 2S 1s1]
        FH: &FH
          molecule: {atoms: F 0 0 0; H 0 0 0.917}
          term: 1Sigma+
          configuration: 1s2 2s2 3s2 1p4
          states: [F 2P 2s2 2p5, H 2S 1s1]
  ionic_hydrides:
    <<: [*hole, *hydrides]
    sweep:
      name:
        LiH:
          <<: *LiH
          states:
            [Li 2S 2s1, H 2S 1s1, Li+ 1S 1s2, Li- 1S 2s2, H+ 1S, H- 1S 1s2]
        BeH:
          <<: *BeH
          states:
            [Be 1S 2s2, Be 3P 2s1 2p1, Be 1S 2p2, H 2S 1s1, Be+ 2S 2s1, Be+ 2P 2p1, Be- 2P 2s2 2p1, H+ 1S,
             H- 1S 1s2]
        BH:
          <<: *BH
          states:
            [B 2P 2s2 2p1, B 2P 2p3, H 2S 1s1, B+ 1S 2s2, B- 1D 2s2 2p2, H+ 1S, H- 1S 1s2]
        CH:
          <<: *CH
          states:
            [C 3P 2s2 2p2, C 3P 2p4, H 2S 1s1, C+ 2P 2s2 2p1, C- 2D 2s2 2p3, H+ 1S, H- 1S 1s2]
        NH:
          <<: *NH
          states:
            [N 4S 2s2 2p3, H 2S 1s1, N+ 3P 2s2 2p2, N- 3P 2s2 2p4, H+ 1S, H- 1S 1s2]
        OH:
          <<: *OH
          states:
            [O 3P 2s2 2p4, H 2S 1s1, O+ 2D 2s2 2p3, O- 2P 2s2 2p5, H+ 1S, H- 1S 1s2]
        FH:
          <<: *FH
          states:
            [F 2P 2s2 2p5, H 2S 1s1, F+ 1D 2s2 2p4, F- 1S 2s2 2p6, H+ 1S, H- 1S 1s2]
