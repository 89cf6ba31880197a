title: The Hartree-Fock-Heitler-London method, from H2 to Ne2

define:
  # The paper's basis is not printed, but its atoms are at the Hartree-Fock limit. So each atom has the occupied
  # kinds of shell of its largest aug-cc basis (5Z for Li and Be), and the others up to f of aug-cc-pV5Z.
  basis: &basis {basis: aug-cc-pv6z, polarisation: aug-cc-pv5z, highest_l: 3}
  # Half the exact energies at dissociation in Table 1. The Coulomb hole is calibrated on these and nothing else.
  hole: &hole
    hole_range: shell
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
    basis: aug-cc-pv5z
    states: &Li [Li 2S 2s1]
  Be2: &Be2
    molecule: {atoms: Be 0 0 0; Be 0 0 4.63, unit: bohr}
    term: 1Sigma_g+
    configuration: 1sg2 1su2 2sg2 2su2
    basis: aug-cc-pv5z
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
  triplet_pi: &triplet_pi
    molecule: {atoms: C 0 0 0; C 0 0 2.479, unit: bohr}
    term: 3Pi_u
    configuration: 1sg2 1su2 2sg2 2su2 3sg1 1pu3
    states: *C
  triplet_sigma: &triplet_sigma
    molecule: {atoms: C 0 0 0; C 0 0 2.587, unit: bohr}
    term: 3Sigma_g-
    configuration: 1sg2 1su2 2sg2 2su2 3sg2 1pu2
    states: *C
  open_shells: &open_shells {B2: *B2, C2: *C2, N2: *N2, O2: *O2, F2: *F2, 3Pi_u: *triplet_pi, 3Sigma_g: *triplet_sigma}
  ground_states: &ground_states {H2: *H2, He2: *He2, Li2: *Li2, Be2: *Be2, <<: *open_shells, Ne2: *Ne2}
  # Table 2, with charges and multiplicities that fit its configurations. Li's 2p is from footnote a of Table 3.
  mixed: &mixed
    Li2: &Li2_mixed {<<: *Li2, states: [Li 2S 2s1, Li 2P 2p1]}
    Be2: &Be2_mixed {<<: *Be2, states: [Be 1S 2s2, Be 3P 2s1 2p1, Be 1S 2p2, Be 1D 2p2, Be 3P 2p2]}
    B2: &B2_mixed {<<: *B2, states: [B 2P 2s2 2p1, B 2P 2p3, B 2D 2p3, B 2P 2s1 2p2, B 2D 2s1 2p2]}
    C2: &C2_mixed
      <<: *C2
      states: &C_mixed [C 3P 2s2 2p2, C 1S 2s2 2p2, C 1D 2s2 2p2, C 3P 2s1 2p3, C 3P 2p4, C 1S 2p4, C 1D 2p4]
    N2: &N2_mixed {<<: *N2, states: [N 4S 2s2 2p3, N 2D 2s2 2p3]}
    O2: &O2_mixed {<<: *O2, states: [O 3P 2s2 2p4, O 1D 2s2 2p4, O 1S 2s2 2p4]}
    F2: *F2
    3Pi_u: &triplet_pi_mixed {<<: *triplet_pi, states: *C_mixed}
    3Sigma_g: &triplet_sigma_mixed {<<: *triplet_sigma, states: *C_mixed}
  all_mixed: &all_mixed {H2: *H2, He2: *He2, <<: *mixed, Ne2: *Ne2}
  # The configuration 2s 2p3 of B- has no 1S, which Table 2 also lists.
  ionic: &ionic
    # The text calls H2's function (1,2), which leaves no room for Table 2's second anion.
    H2: {<<: *H2, states: [H 2S 1s1, H+ 1S, H- 1S 1s2]}
    Li2: {<<: *Li2, states: [Li 2S 2s1, Li 2P 2p1, Li+ 1S 1s2, Li- 1S 2s2]}
    Be2:
      <<: *Be2
      states:
        [Be 1S 2s2, Be 3P 2s1 2p1, Be 1S 2p2, Be 1D 2p2, Be 3P 2p2, Be+ 2S 2s1, Be+ 2P 2p1, Be- 2S 2s2 3s1,
         Be- 2S 2s1 3s2, Be- 2P 2s2 2p1, Be- 2S 2s1 2p2, Be- 2P 2p3]
    B2:
      <<: *B2
      states:
        [B 2P 2s2 2p1, B 2P 2p3, B 2D 2p3, B 2P 2s1 2p2, B 2D 2s1 2p2, B+ 1S 2s2, B+ 3P 2p2, B+ 3P 2s1 2p1,
         B+ 1S 2p2, B- 3P 2s2 2p2, B- 3P 2s1 2p3, B- 1D 2s1 2p3]
    C2:
      <<: *C2
      states:
        [C 3P 2s2 2p2, C 1S 2s2 2p2, C 1D 2s2 2p2, C 3P 2s1 2p3, C 3P 2p4, C 1S 2p4, C 1D 2p4,
         C2+ 1S 2s2, C2+ 1S 2p2, C2+ 1D 2p2, C2+ 3P 2p2, C2+ 3P 2s1 2p1, C+ 2P 2s1 2p2, C+ 2S 2s1 2p2,
         C+ 2D 2s1 2p2, C2- 1S 2s2 2p4, C2- 1D 2s2 2p4, C2- 3P 2s2 2p4, C2- 3P 2s1 2p5, C- 2P 2s2 2p3,
         C- 2D 2s2 2p3, C- 2S 2s1 2p4, C- 2D 2s1 2p4, C- 2P 2s1 2p4, C- 2P 2p5]
    N2:
      <<: *N2
      states:
        [N 4S 2s2 2p3, N 2D 2s2 2p3, N+ 3P 2s2 2p2, N+ 1D 2s2 2p2, N+ 1S 2s2 2p2, N2+ 2P 2s2 2p1, N3+ 1S 2s2,
         N- 3P 2s2 2p4, N- 1D 2s2 2p4, N- 1S 2s2 2p4, N2- 2P 2s2 2p5, N3- 1S 2s2 2p6]
    O2: &O2_ionic
      <<: *O2
      states:
        [O 3P 2s2 2p4, O 1D 2s2 2p4, O 1S 2s2 2p4, O+ 2P 2s2 2p3, O2+ 3P 2s2 2p2, O- 2P 2s2 2p5, O2- 1S 2s2 2p6]
    F2: {<<: *F2, states: [F 2P 2s2 2p5, F+ 1D 2s2 2p4, F- 1S 2s2 2p6]}
  # Distances from K. P. Huber and G. Herzberg, Constants of Diatomic Molecules (1979).
  LiH: &LiH {molecule: {atoms: Li 0 0 0; H 0 0 1.596}, term: 1Sigma+, configuration: 1s2 2s2, basis: aug-cc-pv5z}
  BeH: &BeH {molecule: {atoms: Be 0 0 0; H 0 0 1.343}, term: 2Sigma+, configuration: 1s2 2s2 3s1, basis: aug-cc-pv5z}
  BH: &BH {molecule: {atoms: B 0 0 0; H 0 0 1.232}, term: 1Sigma+, configuration: 1s2 2s2 3s2}
  CH: &CH {molecule: {atoms: C 0 0 0; H 0 0 1.12}, term: 2Pi, configuration: 1s2 2s2 3s2 1p1}
  NH: &NH {molecule: {atoms: N 0 0 0; H 0 0 1.036}, term: 3Sigma-, configuration: 1s2 2s2 3s2 1p2}
  OH: &OH {molecule: {atoms: O 0 0 0; H 0 0 0.97}, term: 2Pi, configuration: 1s2 2s2 3s2 1p3}
  FH: &FH {molecule: {atoms: F 0 0 0; H 0 0 0.917}, term: 1Sigma+, configuration: 1s2 2s2 3s2 1p4}
  # To 40 bohr.
  short: &short {bond: [1, 2], distances: {start: 0.45, stop: 21.167, points: 30, spacing: geometric}}
  normal: &normal {bond: [1, 2], distances: {start: 0.9, stop: 21.167, points: 30, spacing: geometric}}
  long: &long {bond: [1, 2], distances: {start: 1.8, stop: 21.167, points: 30, spacing: geometric}}
  # One reading throughout: a structure is a bond diagram over the configurations of the listed states. The first
  # function keeps those whose orbitals are occupied so as to make the most bonds, in every pairing of the spins.
  first_step: &first_step {<<: *basis, method: hf*-hl, coupling: most-bonds}
  all_diagrams: &all_diagrams {<<: *basis, method: hf*-hl, coupling: diagrams}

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
  # HF-HL(1,1).
  first: {<<: *first_step, sweep: {name: *ground_states}}
  # HF-HL(S,T). With the Coulomb hole it is HF-HL-Ch.
  mixed: {<<: [*all_diagrams, *hole], sweep: {name: *all_mixed}}
  # HF-HL-i. It has several minima, and the lowest that is found is scored.
  # The text counts eight structures for O2, which are those of the pure terms. All the diagrams would be fourteen.
  ionic: {<<: [*all_diagrams, *hole], starts: 5, sweep: {name: {<<: *ionic, O2: {<<: *O2_ionic, coupling: terms}}}}
  fluorine_apart:
    <<: [*F2, *first_step]
    method: atomic-hl
    molecule: {atoms: F 0 0 0; F 0 0 40, unit: bohr}
  # H2 and F2 have the same diagrams at both levels, so their first curves are among the mixed ones.
  curves:
    <<: *first_step
    method: hf-hl
    sweep:
      name:
        Li2: {<<: *Li2, scan: *long}
        Be2: {<<: *Be2, scan: *long}
        B2: {<<: *B2, scan: *normal}
        C2: {<<: *C2, scan: *normal}
        N2: {<<: *N2, scan: *normal}
        O2: {<<: *O2, scan: *normal}
        3Pi_u: {<<: *triplet_pi, scan: *normal}
        3Sigma_g: {<<: *triplet_sigma, scan: *normal}
  mixed_curves:
    <<: [*all_diagrams, *hole]
    method: hf-hl
    sweep:
      name:
        H2: {<<: *H2, scan: *short}
        He2: {<<: *He2, scan: *long}
        Li2: {<<: *Li2_mixed, scan: *long}
        Be2: {<<: *Be2_mixed, scan: *long}
        B2: {<<: *B2_mixed, scan: *normal}
        C2: {<<: *C2_mixed, scan: *normal}
        N2: {<<: *N2_mixed, scan: *normal}
        O2: {<<: *O2_mixed, scan: *normal}
        F2: {<<: *F2, scan: *normal}
        Ne2: {<<: *Ne2, scan: *long}
        3Pi_u: {<<: *triplet_pi_mixed, scan: *normal}
        3Sigma_g: {<<: *triplet_sigma_mixed, scan: *normal}
  # The heavy atom has the neutral configurations of Table 2. The ions are the two singly charged ground states.
  hydrides:
    <<: [*all_diagrams, *hole]
    method: hf-hl
    sweep:
      name:
        LiH: {<<: *LiH, states: [Li 2S 2s1, Li 2P 2p1, H 2S 1s1]}
        BeH: {<<: *BeH, states: [Be 1S 2s2, Be 3P 2s1 2p1, Be 1S 2p2, H 2S 1s1]}
        BH: {<<: *BH, states: [B 2P 2s2 2p1, B 2P 2s1 2p2, B 2P 2p3, H 2S 1s1]}
        CH: {<<: *CH, states: [C 3P 2s2 2p2, C 3P 2s1 2p3, C 3P 2p4, H 2S 1s1]}
        NH: {<<: *NH, states: [N 4S 2s2 2p3, H 2S 1s1]}
        OH: {<<: *OH, states: [O 3P 2s2 2p4, H 2S 1s1]}
        FH: {<<: *FH, states: [F 2P 2s2 2p5, H 2S 1s1]}
  ionic_hydrides:
    <<: *all_diagrams
    method: hf-hl
    starts: 5
    sweep:
      name:
        LiH: {<<: *LiH, states: [Li 2S 2s1, Li 2P 2p1, H 2S 1s1, Li+ 1S 1s2, Li- 1S 2s2, H+ 1S, H- 1S 1s2]}
        BeH:
          <<: *BeH
          states: [Be 1S 2s2, Be 3P 2s1 2p1, Be 1S 2p2, H 2S 1s1, Be+ 2S 2s1, Be- 2P 2s2 2p1, H+ 1S, H- 1S 1s2]
        BH:
          <<: *BH
          states: [B 2P 2s2 2p1, B 2P 2s1 2p2, B 2P 2p3, H 2S 1s1, B+ 1S 2s2, B- 3P 2s2 2p2, H+ 1S, H- 1S 1s2]
        CH:
          <<: *CH
          states: [C 3P 2s2 2p2, C 3P 2s1 2p3, C 3P 2p4, H 2S 1s1, C+ 2P 2s2 2p1, C- 4S 2s2 2p3, H+ 1S, H- 1S 1s2]
        NH: {<<: *NH, states: [N 4S 2s2 2p3, H 2S 1s1, N+ 3P 2s2 2p2, N- 3P 2s2 2p4, H+ 1S, H- 1S 1s2]}
        OH: {<<: *OH, states: [O 3P 2s2 2p4, H 2S 1s1, O+ 4S 2s2 2p3, O- 2P 2s2 2p5, H+ 1S, H- 1S 1s2]}
        FH: {<<: *FH, states: [F 2P 2s2 2p5, H 2S 1s1, F+ 3P 2s2 2p4, F- 1S 2s2 2p6, H+ 1S, H- 1S 1s2]}

  # The rest is not scored. It changes one choice at a time, to test why a row differs.
  first_variants:
    <<: *first_step
    sweep:
      variant:
        pure terms: {coupling: terms}
        perfect pairing: {coupling: perfect-pairing}
        cc-pVTZ polarisation: {polarisation: cc-pvtz}
        cc-pVQZ polarisation: {polarisation: cc-pvqz}
      name: {Li2: *Li2, Be2: *Be2, <<: *open_shells}
  mixed_variants:
    <<: *all_diagrams
    sweep:
      variant:
        pure terms: {coupling: terms}
        cc-pVTZ polarisation: {polarisation: cc-pvtz}
        pure terms and cc-pVTZ polarisation: {coupling: terms, polarisation: cc-pvtz}
      name: *mixed
  ionic_variants:
    <<: *all_diagrams
    sweep:
      variant:
        pure terms: {coupling: terms}
        shared orbitals: {shared_orbitals: true}
      name: *ionic
  # Where we follow the text's number of structures, these are all that Table 2 allows.
  more_structures:
    <<: *all_diagrams
    starts: 5
    sweep:
      name:
        H2: {<<: *H2, states: [H 2S 1s1, H+ 1S, H- 1S 1s2, H- 1S 2p2]}
        O2: *O2_ionic
  hole_variants:
    <<: [*all_diagrams, *hole]
    method: hf-hl
    sweep:
      variant:
        one range for the atom: {hole_range: atom}
      name: *all_mixed
