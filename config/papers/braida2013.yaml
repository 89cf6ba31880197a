title: Valence bond theory, from H2 to the pancake bond

define:
  bond: &bond {method: dissociation, bond: [1, 2], cartesian: true}
  # The lecture's VBSCF has the lone pairs off the bond's axis delocalised.
  vbscf: &vbscf {level: vbscf, inactive: delocalised}
  reactants: &reactants
    azomethine/O: {molecule: ../geometries/dipoles/azomethine_O.xyz}
    azomethine/NH: {molecule: ../geometries/dipoles/azomethine_NH.xyz}
    azomethine/CH2: {molecule: ../geometries/dipoles/azomethine_CH2.xyz}
    nitrilium/O: {molecule: ../geometries/dipoles/nitrilium_O.xyz}
    nitrilium/NH: {molecule: ../geometries/dipoles/nitrilium_NH.xyz}
    nitrilium/CH2: {molecule: ../geometries/dipoles/nitrilium_CH2.xyz}
    diazonium/O: {molecule: ../geometries/dipoles/diazonium_O.xyz}
    diazonium/NH: {molecule: ../geometries/dipoles/diazonium_NH.xyz}
    diazonium/CH2: {molecule: ../geometries/dipoles/diazonium_CH2.xyz}
  # Each dipole alone, at its geometry in the transition state with ethylene.
  distorted: &distorted
    azomethine/O:
      molecule: {file: ../geometries/transition_states/azomethine_O_ethylene.xyz, select: [1, 2, 3, 4, 5, 6]}
    azomethine/NH:
      molecule: {file: ../geometries/transition_states/azomethine_NH_ethylene.xyz, select: [1, 2, 3, 4, 5, 6, 7]}
    azomethine/CH2:
      molecule: {file: ../geometries/transition_states/azomethine_CH2_ethylene.xyz, select: [1, 2, 3, 4, 5, 6, 7, 8]}
    nitrilium/O:
      molecule: {file: ../geometries/transition_states/nitrilium_O_ethylene.xyz, select: [1, 2, 3, 4]}
    nitrilium/NH:
      molecule: {file: ../geometries/transition_states/nitrilium_NH_ethylene.xyz, select: [1, 2, 3, 4, 5]}
    nitrilium/CH2:
      molecule: {file: ../geometries/transition_states/nitrilium_CH2_ethylene.xyz, select: [1, 2, 3, 4, 5, 6]}
    diazonium/O:
      molecule: {file: ../geometries/transition_states/diazonium_O_ethylene.xyz, select: [1, 2, 3]}
    diazonium/NH:
      molecule: {file: ../geometries/transition_states/diazonium_NH_ethylene.xyz, select: [1, 2, 3, 4]}
    diazonium/CH2:
      molecule: {file: ../geometries/transition_states/diazonium_CH2_ethylene.xyz, select: [1, 2, 3, 4, 5]}
  dipole: &dipole
    method: d-bovb
    basis: 6-31g*
    cartesian: true
    active: {pi: [1, 2, 3]}
    structures: ["1-2 3:", "1: 2-3", "1-3 2:"]
    diabatic: {diradical: [3]}
  # Without a mirror plane, a π orbital needs some s character, and so a hybrid.
  bent: &bent {<<: *dipole, active: {pi: [1, 2, 3], hybrids: true}}
  b3lyp: &b3lyp {method: b3lyp, basis: 6-31g*, cartesian: true}
  h2: &h2 {molecule: {atoms: H 0 0 0; H 0 0 0.74}, basis: 6-31g**, active: {bond: [1, 2]}}
  h2_scan: &h2_scan
    bond: [1, 2]
    distances: [0.4, 0.5, 0.6, 0.67, 0.74, 0.82, 0.9, 1.0, 1.15, 1.3, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0, 6.0]
  tcne: &tcne {basis: 6-31g*; K=6-31g}
  stacking: &stacking {bond: [1, 11], distances: [2.5, 2.7, 2.9, 3.1, 3.4, 3.9, 4.8]}
  # One orbital on each C(CN)2 half: 1 and 2 below, 3 and 4 above them. The monomers' other orbitals are shared.
  complex: &complex
    <<: *tcne
    molecule: ../geometries/tcne/axial.xyz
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
      # With the nitrile π orbitals delocalised over a monomer, the active ones slide into them.
      inactive: {lower: 27, upper: 27, cation: 9, other cation: 9, a: 2, b: 2, c: 2, d: 2}
      orbitals: [a, b, c, d]
    # The slides' 1 and 2 are the crossed pairs, since one electron moving between the monomers turns them into 5 or 6.
    structures:
      ["1-4 2: 3:", "2-3 1: 4:", "1-3 2: 4:", "2-4 1: 3:", "1-2 3: 4:", "3-4 1: 2:",
       "1: 2: 3:", "1: 2: 4:", "1: 3: 4:", "2: 3: 4:"]
  hydrocarbons: &hydrocarbons
    ethane: {molecule: ../geometries/york1995/CH3CH3.xyz}
    ethylene: {molecule: ../geometries/dipoles/ethylene.xyz}
    acetylene: {molecule: ../geometries/dipoles/acetylene.xyz}

calculations:
  # The basis is not printed. The first is scored; it was chosen after the others had disagreed.
  f2_ladder:
    <<: *bond
    molecule: {atoms: F 0 0 0; F 0 0 1.43}
    sweep:
      basis: [DZP (Dunning-Hay), 6-31g*, cc-pvdz]
      column:
        rhf: {level: rhf}
        vbscf: *vbscf
        l_bovb: {level: l-bovb}
        sd_bovb: {level: sd-bovb}
        gvb: {level: gvb}
  bond_energies:
    <<: *bond
    sweep:
      name:
        H2: {molecule: ../geometries/diatomics/H2.xyz, basis: 6-31g**}
        LiH: {molecule: ../geometries/diatomics/LiH.xyz, basis: 6-31g**}
        HF: {molecule: ../geometries/diatomics/HF.xyz, basis: 6-31g**}
        HCl: {molecule: ../geometries/diatomics/HCl.xyz, basis: 6-31g**}
        F2: {molecule: ../geometries/diatomics/F2.xyz, basis: 6-31g*}
        Cl2: {molecule: ../geometries/diatomics/Cl2.xyz, basis: 6-31g*}
      column:
        rhf: {level: rhf}
        b3lyp: {level: b3lyp}
        ccsd: {level: ccsd}
        vbscf: *vbscf
        l_bovb: {level: l-bovb, inactive: delocalised}
        strictly_local: {level: l-bovb}
        vbcis: {level: vbcis}
        vbcisd: {level: vbcisd}
        vbpt2: {level: vbpt2, inactive: delocalised}
        vb_pdft: {level: vb-pdft, inactive: delocalised}
  # The same radicals with spherical d functions.
  spherical_d:
    <<: *bond
    level: ccsd
    cartesian: false
    sweep:
      name:
        HF: {molecule: ../geometries/diatomics/HF.xyz, basis: 6-31g**}
        HCl: {molecule: ../geometries/diatomics/HCl.xyz, basis: 6-31g**}
        F2: {molecule: ../geometries/diatomics/F2.xyz, basis: 6-31g*}
        Cl2: {molecule: ../geometries/diatomics/Cl2.xyz, basis: 6-31g*}
  # Bare cores would drown a bond energy in noise, so these have core potentials. F2 and Cl2 need far more samples.
  monte_carlo:
    method: vb-qmc
    basis: ccecp-cc-pvdz
    samples: 20000
    runs: 1
    active: 1-2
    sweep:
      name:
        H2: {molecule: ../geometries/diatomics/H2.xyz}
        LiH: {molecule: ../geometries/diatomics/LiH.xyz}
        HF: {molecule: ../geometries/diatomics/HF.xyz}
        HCl: {molecule: ../geometries/diatomics/HCl.xyz}
        H: {molecule: {atoms: H 0 0 0}, active: "1."}
        Li: {molecule: {atoms: Li 0 0 0}, active: "1."}
        F: {molecule: {atoms: F 0 0 0}, active: "1."}
        Cl: {molecule: {atoms: Cl 0 0 0}, active: "1."}
  bond_survey:
    <<: *bond
    relax_basis: 6-31g*
    sweep:
      name:
        F-F/631gs: {molecule: ../geometries/survey/F2.xyz, basis: 6-31g*}
        F-F/ccpvtz: {molecule: ../geometries/survey/F2.xyz, basis: cc-pvtz, cartesian: false}
        Cl-Cl/631gs: {molecule: ../geometries/survey/Cl2.xyz, basis: 6-31g*}
        Cl-Cl/ccpvtz: {molecule: ../geometries/survey/Cl2.xyz, basis: cc-pvtz, cartesian: false}
        Br-Br/631gs: {molecule: ../geometries/survey/Br2.xyz, basis: 6-31g*}
        Br-Br/ccpvtz: {molecule: ../geometries/survey/Br2.xyz, basis: cc-pvtz, cartesian: false}
        F-Cl/631gs: {molecule: ../geometries/survey/FCl.xyz, basis: 6-31g*}
        F-Cl/ccpvtz: {molecule: ../geometries/survey/FCl.xyz, basis: cc-pvtz, cartesian: false}
        H-H/631gss: {molecule: ../geometries/survey/H2.xyz, basis: 6-31g**}
        Li-Li/631gs: {molecule: ../geometries/survey/Li2.xyz, basis: 6-31g*}
        H3C-H/631gss: {molecule: ../geometries/survey/CH4.xyz, basis: 6-31g**}
        H3C-CH3/631gs: {molecule: ../geometries/survey/C2H6.xyz, basis: 6-31g*}
        HO-OH/631gs: {molecule: ../geometries/survey/H2O2.xyz, basis: 6-31g*}
        H2N-NH2/631gs: {molecule: ../geometries/survey/N2H4.xyz, basis: 6-31g*}
        H3Si-H/631gss: {molecule: ../geometries/survey/SiH4.xyz, basis: 6-31g**}
        H3Si-F/631gs: {molecule: ../geometries/survey/SiH3F.xyz, basis: 6-31g*, structures: [1-2, "2:"]}
        H3Si-Cl/631gs: {molecule: ../geometries/survey/SiH3Cl.xyz, basis: 6-31g*}
      column:
        bovb: {level: sd-bovb}
        vbcisd: {level: vbcisd}
        ccsd_t: {level: ccsd(t)}
  # The polyatomic bonds again, without the last, delocalised step.
  local_survey:
    <<: *bond
    relax_basis: 6-31g*
    level: sl-bovb
    sweep:
      name: &polyatomic
        H3C-H/631gss: {molecule: ../geometries/survey/CH4.xyz, basis: 6-31g**}
        H3C-CH3/631gs: {molecule: ../geometries/survey/C2H6.xyz}
        HO-OH/631gs: {molecule: ../geometries/survey/H2O2.xyz}
        H2N-NH2/631gs: {molecule: ../geometries/survey/N2H4.xyz}
        H3Si-H/631gss: {molecule: ../geometries/survey/SiH4.xyz, basis: 6-31g**}
        H3Si-F/631gs: {molecule: ../geometries/survey/SiH3F.xyz, structures: [1-2, "2:"]}
        H3Si-Cl/631gs: {molecule: ../geometries/survey/SiH3Cl.xyz}
  # And with hybrids of fixed direction over unconfined inactive orbitals, in place of two fragments.
  hybrid_survey: {<<: *bond, relax_basis: 6-31g*, level: sd-bovb, hybrids: true, sweep: {name: *polyatomic}}
  # The survey's BOVB for H2 and Li2 needs more than three structures: here, ionic pairs in π orbitals too.
  pi_ionic:
    method: sl-bovb
    cartesian: true
    structures: [1-2, "1:", "2:", 3-4, "3:", "4:", 5-6, "5:", "6:"]
    active:
      fragments:
        a: {atoms: [1], functions: spzdxxdyydzz}
        b: {atoms: [2], functions: spzdxxdyydzz}
        ax: {atoms: [1], functions: pxdxz}
        bx: {atoms: [2], functions: pxdxz}
        ay: {atoms: [1], functions: pydyz}
        by: {atoms: [2], functions: pydyz}
      orbitals: [a, b, ax, bx, ay, by]
    sweep:
      name:
        H-H/631gss: {molecule: ../geometries/survey/H2.xyz, basis: 6-31g**}
        Li-Li/631gs: {molecule: ../geometries/survey/Li2.xyz, basis: 6-31g*, active.inactive: {a: 1, b: 1}}

  rumer: {method: rumer, sweep: {orbitals: [4, 6, 8, 10, 12, 14, 28]}}
  benzene: {molecule: ../geometries/benzene.xyz, method: hl, basis: 6-31g, active: {pi: []}}
  h2_curves: {<<: *h2, scan: *h2_scan, quasi_classical: true, sweep: {method: [rhf, hl, vbscf, ccsd]}}
  h2_triplet: {<<: *h2, molecule: {atoms: H 0 0 0; H 0 0 0.74, multiplicity: 3}, scan: *h2_scan, method: hl}
  h2_minimal: {<<: *h2, basis: sto-3g, sweep: {method: [vbscf, casscf, coulson-fischer]}}
  h2_unconfined: {<<: *h2, method: coulson-fischer}
  lih: {<<: *h2, molecule: ../geometries/diatomics/LiH.xyz, method: vbscf}
  lih_unconfined: {<<: *h2, molecule: ../geometries/diatomics/LiH.xyz, method: coulson-fischer}
  basis_limit:
    method: vbscf
    active: {bond: [1, 2]}
    diabatic: {covalent: [1]}
    sweep:
      name: {H2: {molecule: ../geometries/diatomics/H2.xyz}, F2: {molecule: ../geometries/diatomics/F2.xyz}}
      basis: [cc-pvdz, cc-pvtz, aug-cc-pvtz, aug-cc-pvqz, aug-cc-pv5z]
  methane:
    molecule: ../geometries/survey/CH4.xyz
    active: 1-2 1-3 1-4 1-5
    method: vbscf
    sweep:
      set:
        four bonds: {structures: [1σa-2 1σb-3 1σc-4 1σd-5]}
        covalent: {structures: covalent}
        one ionic bond: {structures: "ionic:0-1"}
        all: {structures: all}
  hybrids: {method: vbscf, cartesian: true, active: 1-3, sweep: {name: *hydrocarbons}}
  ch_stretch: {<<: *b3lyp, scan: {bond: [1, 3], distances: [1.04, 1.07, 1.1, 1.13]}, sweep: {name: *hydrocarbons}}
  ch_energies: {<<: *bond, bond: [1, 3], level: b3lyp, sweep: {name: *hydrocarbons}}

  two_centres:
    method: qualitative
    orbitals: [a, b]
    neighbours: [[a, b]]
    functions:
      one_electron_bond: {a.: 1, b.: 1}
      two_electron_bond: a-b
      three_electron_bond: {"a: b.": 1, "b: a.": -1}
      triplet_repulsion: a. b.
      three_electron_repulsion: "a: b."
      four_electron_repulsion: "a: b:"
      other_cation: "b: a."
    determinants:
      mo_one_electron_bond: {singles: [[1, 1]]}
      mo_two_electron_bond: {doubles: [[1, 1]]}
      mo_three_electron_bond: {doubles: [[1, 1]], singles: [[1, -1]]}
      mo_triplet_repulsion: {singles: [[1, 1], [1, -1]]}
      mo_three_electron_repulsion: {doubles: [[1, 0]], singles: [[0, 1]]}
      mo_four_electron_repulsion: {doubles: [[1, 1], [1, -1]]}
      # Water's lone pairs, with a for n and b for p: the hybrids n + 1.2 p and n - 1.2 p.
      hybrid_lone_pairs: {doubles: [[1, 1.2], [1, -1.2]]}
  four_centres:
    method: qualitative
    orbitals: [a, b, c, d]
    sweep:
      system:
        general: {functions: {left: "a: b:", right: "c: d:"}}
        chain: {neighbours: [[a, b], [b, c], [c, d]], functions: {two_bonds: a-b c-d}}
        O2:
          neighbours: [[a, b], [c, d]]
          functions:
            singlet: "a-b c: d:"
            triplet: {"a: c: b. d.": 1, "b: c: a. d.": -1, "a: d: b. c.": -1, "b: d: a. c.": 1}
        # a and b are the upper fragment, with c below a and d below b.
        TCNE:
          neighbours: [[a, b], [c, d], [a, c], [b, d]]
          determinants:
            ground: {doubles: [[1, 1, 1, 1], [1, 1, -1, -1], [1, -1, 1, -1]]}
            first: {doubles: [[1, 1, 1, 1], [1, 1, -1, -1], [1, -1, -1, 1]]}
            second: {doubles: [[1, 1, 1, 1], [1, -1, 1, -1], [1, -1, -1, 1]]}
            third: {doubles: [[1, 1, -1, -1], [1, -1, 1, -1], [1, -1, -1, 1]]}
  allyl:
    method: qualitative
    orbitals: [a, b, c]
    neighbours: [[a, b], [b, c]]
    functions:
      I: a-b c.
      II: b-c a.
      III: a-c b.
      sum: {a-b c.: 1, b-c a.: 1, a-c b.: 1}
      ground: {a-b c.: 1, b-c a.: -1}

  # Atoms: 1 is C, 2 is O, 3 is N. The Lewis structure keeps nitrogen's lone pair; its C=O bond may be polar.
  formamide:
    molecule: ../geometries/york1995/CH3NO.xyz
    basis: 6-31g*
    cartesian: true
    active: {pi: [2, 1, 3]}
    sweep:
      method: [vbscf, d-bovb]
      bonds:
        polar: {structures: ["1-2 3:", "2: 3:", "1: 3:", "1-3 2:", "2-3 1:", "1: 2:"], diabatic: {Lewis: [1, 2, 3]}}
        covalent: {structures: ["1-2 3:", "1-3 2:"], diabatic: {Lewis: [1]}}
  formamide_rotation:
    method: l-bovb
    cartesian: true
    active: {pi: [2, 1, 3], hybrids: true}
    structures: ["1-2 3:", "2: 3:", "1: 3:", "1-3 2:"]
    diabatic: {Lewis: [1, 2, 3]}
    sweep:
      name:
        flat: {molecule: ../geometries/york1995/CH3NO.xyz}
        twisted: {molecule: ../geometries/formamide_twisted.xyz}
  allylic:
    <<: *dipole
    diabatic: {}
    sweep:
      name:
        O3: {molecule: ../geometries/dipoles/O3.xyz}
        S3: {molecule: ../geometries/dipoles/S3.xyz}
        SO2: {molecule: ../geometries/dipoles/SO2.xyz}
      set:
        three: {}
        six: {structures: ["1-2 3:", "1: 2-3", "1-3 2:", "1: 3:", "1: 2:", "2: 3:"]}
  allylic_energies:
    <<: *b3lyp
    sweep:
      name:
        O3: {molecule: ../geometries/dipoles/O3.xyz}
        SO2: {molecule: ../geometries/dipoles/SO2.xyz}
        O3 + ethylene: {molecule: ../geometries/transition_states/O3_ethylene.xyz}
        SO2 + ethylene: {molecule: ../geometries/transition_states/SO2_ethylene.xyz}
  dipoles: {<<: *dipole, sweep: {name: *reactants}}
  # Nor do they give the geometry of nitrile ylide, which may be drawn straight.
  nitrile_ylide:
    <<: *dipole
    diabatic: {}
    sweep:
      variant:
        hybrids: {molecule: ../geometries/dipoles/nitrilium_CH2.xyz, active.hybrids: true}
        a straight chain: {molecule: ../geometries/dipoles/nitrilium_CH2_linear.xyz}
  bent_dipoles:
    <<: *bent
    sweep:
      name: &bent_dipoles
        <<: *distorted
        # These bend in the plane of the new ring, and the π system that reacts lies in it.
        nitrilium/O:
          molecule: {file: ../geometries/transition_states/nitrilium_O_ethylene.xyz, select: [1, 2, 3, 4]}
          active.in_plane: true
        nitrilium/NH:
          molecule: {file: ../geometries/transition_states/nitrilium_NH_ethylene.xyz, select: [1, 2, 3, 4, 5]}
          active.in_plane: true
        nitrilium/CH2:
          molecule: {file: ../geometries/transition_states/nitrilium_CH2_ethylene.xyz, select: [1, 2, 3, 4, 5, 6]}
          active.in_plane: true
        diazonium/O:
          molecule: {file: ../geometries/transition_states/diazonium_O_ethylene.xyz, select: [1, 2, 3]}
          active.in_plane: true
        diazonium/NH:
          molecule: {file: ../geometries/transition_states/diazonium_NH_ethylene.xyz, select: [1, 2, 3, 4]}
          active.in_plane: true
        diazonium/CH2:
          molecule: {file: ../geometries/transition_states/diazonium_CH2_ethylene.xyz, select: [1, 2, 3, 4, 5]}
          active.in_plane: true
  # The slides do not define the orbitals of a dipole that has no mirror plane.
  bent_variants:
    <<: *bent
    diabatic: {}
    sweep:
      variant:
        pure π orbitals: {active.hybrids: false}
        shared σ orbitals: {breathing: active}
      name: *bent_dipoles
  # The slides do not say which transition state they mean.
  bent_with_acetylene:
    <<: *bent
    diabatic: {}
    sweep:
      name:
        azomethine/O:
          molecule: {file: ../geometries/transition_states/azomethine_O_acetylene.xyz, select: [1, 2, 3, 4, 5, 6]}
        azomethine/NH:
          molecule: {file: ../geometries/transition_states/azomethine_NH_acetylene.xyz, select: [1, 2, 3, 4, 5, 6, 7]}
        azomethine/CH2:
          molecule: {file: ../geometries/transition_states/azomethine_CH2_acetylene.xyz, select: [1, 2, 3, 4, 5, 6, 7, 8]}
        nitrilium/O:
          molecule: {file: ../geometries/transition_states/nitrilium_O_acetylene.xyz, select: [1, 2, 3, 4]}
          active.in_plane: true
        nitrilium/NH:
          molecule: {file: ../geometries/transition_states/nitrilium_NH_acetylene.xyz, select: [1, 2, 3, 4, 5]}
          active.in_plane: true
        nitrilium/CH2:
          molecule: {file: ../geometries/transition_states/nitrilium_CH2_acetylene.xyz, select: [1, 2, 3, 4, 5, 6]}
          active.in_plane: true
        diazonium/O:
          molecule: {file: ../geometries/transition_states/diazonium_O_acetylene.xyz, select: [1, 2, 3]}
          active.in_plane: true
        diazonium/NH:
          molecule: {file: ../geometries/transition_states/diazonium_NH_acetylene.xyz, select: [1, 2, 3, 4]}
          active.in_plane: true
        diazonium/CH2:
          molecule: {file: ../geometries/transition_states/diazonium_CH2_acetylene.xyz, select: [1, 2, 3, 4, 5]}
          active.in_plane: true
  dipole_energies: {<<: *b3lyp, sweep: {name: *reactants}}
  distorted_energies: {<<: *b3lyp, sweep: {name: *distorted}}
  partner_energies:
    <<: *b3lyp
    sweep:
      partner:
        ethylene: {molecule: ../geometries/dipoles/ethylene.xyz}
        acetylene: {molecule: ../geometries/dipoles/acetylene.xyz}
  ethylene_barriers:
    <<: *b3lyp
    sweep:
      name:
        azomethine/O: {molecule: ../geometries/transition_states/azomethine_O_ethylene.xyz}
        azomethine/NH: {molecule: ../geometries/transition_states/azomethine_NH_ethylene.xyz}
        azomethine/CH2: {molecule: ../geometries/transition_states/azomethine_CH2_ethylene.xyz}
        nitrilium/O: {molecule: ../geometries/transition_states/nitrilium_O_ethylene.xyz}
        nitrilium/NH: {molecule: ../geometries/transition_states/nitrilium_NH_ethylene.xyz}
        nitrilium/CH2: {molecule: ../geometries/transition_states/nitrilium_CH2_ethylene.xyz}
        diazonium/O: {molecule: ../geometries/transition_states/diazonium_O_ethylene.xyz}
        diazonium/NH: {molecule: ../geometries/transition_states/diazonium_NH_ethylene.xyz}
        diazonium/CH2: {molecule: ../geometries/transition_states/diazonium_CH2_ethylene.xyz}
  acetylene_barriers:
    <<: *b3lyp
    sweep:
      name:
        azomethine/O: {molecule: ../geometries/transition_states/azomethine_O_acetylene.xyz}
        azomethine/NH: {molecule: ../geometries/transition_states/azomethine_NH_acetylene.xyz}
        azomethine/CH2: {molecule: ../geometries/transition_states/azomethine_CH2_acetylene.xyz}
        nitrilium/O: {molecule: ../geometries/transition_states/nitrilium_O_acetylene.xyz}
        nitrilium/NH: {molecule: ../geometries/transition_states/nitrilium_NH_acetylene.xyz}
        nitrilium/CH2: {molecule: ../geometries/transition_states/nitrilium_CH2_acetylene.xyz}
        diazonium/O: {molecule: ../geometries/transition_states/diazonium_O_acetylene.xyz}
        diazonium/NH: {molecule: ../geometries/transition_states/diazonium_NH_acetylene.xyz}
        diazonium/CH2: {molecule: ../geometries/transition_states/diazonium_CH2_acetylene.xyz}
  ethylene_adducts:
    <<: *b3lyp
    sweep:
      name:
        azomethine/O: {molecule: ../geometries/adducts/azomethine_O_ethylene.xyz}
        azomethine/NH: {molecule: ../geometries/adducts/azomethine_NH_ethylene.xyz}
        azomethine/CH2: {molecule: ../geometries/adducts/azomethine_CH2_ethylene.xyz}
        nitrilium/O: {molecule: ../geometries/adducts/nitrilium_O_ethylene.xyz}
        nitrilium/NH: {molecule: ../geometries/adducts/nitrilium_NH_ethylene.xyz}
        nitrilium/CH2: {molecule: ../geometries/adducts/nitrilium_CH2_ethylene.xyz}
        diazonium/O: {molecule: ../geometries/adducts/diazonium_O_ethylene.xyz}
        diazonium/NH: {molecule: ../geometries/adducts/diazonium_NH_ethylene.xyz}
        diazonium/CH2: {molecule: ../geometries/adducts/diazonium_CH2_ethylene.xyz}
  acetylene_adducts:
    <<: *b3lyp
    sweep:
      name:
        azomethine/O: {molecule: ../geometries/adducts/azomethine_O_acetylene.xyz}
        azomethine/NH: {molecule: ../geometries/adducts/azomethine_NH_acetylene.xyz}
        azomethine/CH2: {molecule: ../geometries/adducts/azomethine_CH2_acetylene.xyz}
        nitrilium/O: {molecule: ../geometries/adducts/nitrilium_O_acetylene.xyz}
        nitrilium/NH: {molecule: ../geometries/adducts/nitrilium_NH_acetylene.xyz}
        nitrilium/CH2: {molecule: ../geometries/adducts/nitrilium_CH2_acetylene.xyz}
        diazonium/O: {molecule: ../geometries/adducts/diazonium_O_acetylene.xyz}
        diazonium/NH: {molecule: ../geometries/adducts/diazonium_NH_acetylene.xyz}
        diazonium/CH2: {molecule: ../geometries/adducts/diazonium_CH2_acetylene.xyz}

  sn2:
    molecule: ../geometries/anions/sn2_complex.xyz
    scan: {through: [../geometries/transition_states/sn2.xyz, ../geometries/sn2_product.xyz], steps: 4}
    method: vbscf
    basis: 6-31g*
    cartesian: true
    active:
      fragments: {leaving: [1], methyl: [2, 4, 5, 6], entering: [3]}
      inactive: {leaving: 8, methyl: 4, entering: 8}
      orbitals: [leaving, methyl, entering]
    structures: ["1-2 3:", "2: 3:", "1: 3:", "1: 2-3", "1: 2:", "1-3 2:"]
    diabatic: {reactants: [1, 2, 3], products: [3, 4, 5]}

  tcne:
    <<: *complex
    scan: *stacking
    method: l-bovb
    breathing: active
    diabatic: {without 5 and 6: [1, 2, 3, 4, 7, 8, 9, 10]}
  tcne_pt2: {<<: *complex, scan: *stacking, method: vbpt2, variant: nevpt2}
  tcne_equatorial: {<<: *complex, molecule: ../geometries/tcne/equatorial.xyz, method: vbpt2, variant: nevpt2}
  tcne_casscf:
    <<: *tcne
    molecule: ../geometries/tcne/axial.xyz
    scan: *stacking
    method: rasscf
    reference: {core: {A: 82}, ras2: {A: 2}}
  ion_pair:
    <<: *tcne
    molecule: ../geometries/tcne/ion_pair.xyz
    density_fitting: true
    active:
      fragments:
        lower: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
        cation: [11]
        a: {atoms: [1, 3, 4, 5, 6], functions: pzdxzdyz}
        b: {atoms: [2, 7, 8, 9, 10], functions: pzdxzdyz}
      inactive: {lower: 27, cation: 9, a: 2, b: 2}
      orbitals: [a, b]
    sweep:
      level:
        l-bovb: {method: l-bovb, breathing: active}
        vbpt2: {method: vbpt2, variant: nevpt2}
  three_electron_lengths:
    method: optimise
    level: mp2
    cartesian: true
    sweep:
      name:
        H3C-CH3: {molecule: ../geometries/survey/C2H6.xyz}
        H3C-CH3 anion:
          molecule:
            charge: -1
            atoms: >-
              C 0 0 -1.35; C 0 0 1.35; H 1.03 0 -1.73; H -0.515 0.892 -1.73; H -0.515 -0.892 -1.73;
              H -1.03 0 1.73; H 0.515 0.892 1.73; H 0.515 -0.892 1.73
        HS-SH: {molecule: {atoms: S 0 0 -1.03; S 0 0 1.03; H 1.33 0 -1.22; H 0 1.33 1.22}}
        HS-SH anion: {molecule: {atoms: S 0 0 -1.4; S 0 0 1.4; H 1.34 0 -1.35; H 0 1.34 1.35, charge: -1}}
  stretched_ethane:
    molecule: ../geometries/survey/C2H6.xyz
    method: l-bovb
    basis: 6-31g*
    active: {bond: [1, 2]}
    scan: {bond: [1, 2], distances: [2.9]}
  f2_anion:
    molecule: {atoms: F 0 0 0; F 0 0 1.93, charge: -1}
    basis: 6-31g*
    cartesian: true
    active: {bond: [1, 2]}
    inactive: delocalised
    sweep: {method: [vbscf, d-bovb]}
