title: Molecular-orbital states recast as Lewis structures

define:
  basis: &basis {basis: 6-311+g(d), cartesian: true}
  # Each state has its own CASSCF. Each set of structures keeps its ground-state VBSCF orbitals for both.
  # Symmetry keeps the cation's excited state from sliding to one side.
  allyl: &allyl {symmetry: C2v, core: {A1: 6, B2: 4}, ras2: {B1: 2, A2: 1}}
  ethene: &ethene {<<: *basis, molecule: ../geometries/ethene.xyz}
  sigma: &sigma
    symmetry: D2h
    core: {Ag: 1, B1u: 1}
    ras1: {Ag: 2, B1u: 1, B2u: 1, B3g: 1}
    ras3: {Ag: 1, B1u: 2, B2u: 1, B3g: 1}
  n26: &n26 {<<: *sigma, ras2: {B3u: 3, B2g: 3}, irrep: Ag}
  v26: &v26 {<<: *n26, irrep: B1u}
  vr26: &vr26 {<<: *v26, root: 1, start: *v26}
  # From Hartree-Fock orbitals, RAS[2,2] ends in a higher minimum.
  n22: &n22 {<<: *n26, ras2: {B3u: 1, B2g: 1}, start: *n26}
  v22: &v22 {<<: *n22, irrep: B1u, start: *v26}
  vr22: &vr22 {<<: *v22, saddle: true, start: *vr26}

calculations:
  cation:
    <<: *basis
    molecule: ../geometries/allyl/cation.xyz
    method: project
    sweep:
      set:
        lewis2: {structures: [1=2, 2=3]}
        lewis3: {structures: [1=2, 2=3, 1-3]}
        vb: {structures: [1-2, "1:", "2:", 1-3, 2-3, "3:"]}
      target:
        A1: {reference: {<<: *allyl, irrep: A1}}
        B2: {reference: {<<: *allyl, irrep: B2}}
  radical:
    <<: *basis
    molecule: ../geometries/allyl/radical.xyz
    method: project
    sweep:
      set:
        lewis2: {structures: [1=2 3., 2=3 1.]}
        lewis3: {structures: [1=2 3., 2=3 1., 1-3 2.]}
        vb: {structures: [1-2 3., "1: 3.", "2: 3.", "1: 2.", 2-3 1., "3: 1.", "2: 1.", "3: 2."]}
      target:
        A2: {reference: {<<: *allyl, irrep: A2}}
        B1: {reference: {<<: *allyl, irrep: B1}}
  # The ground state leaves the central orbital of the long-bond structure as it starts. Here it starts tighter or
  # looser, or is shaped by that structure alone, or by the B1 state.
  radical_check:
    <<: *basis
    molecule: ../geometries/allyl/radical.xyz
    method: project
    structures: [1=2 3., 2=3 1., 1-3 2.]
    reference: {<<: *allyl, irrep: B1}
    sweep:
      choice:
        a tight central orbital: {structures: [1=2 3., 2=3 1., "1-3 2'."]}
        a loose central orbital: {structures: [1=2 3., 2=3 1., '1-3 2".']}
        each structure's own orbitals: {orbitals: each}
        the orbitals of the B1 state: {root: 1}
  ras:
    <<: *ethene
    method: rasscf
    sweep:
      level:
        ras22/VR: {reference: *vr22}
        ras22/V: {reference: *v22}
        ras22/N: {reference: *n22}
        ras26/VR: {reference: *vr26}
        ras26/V: {reference: *v26}
        ras26/N: {reference: *n26}
  ethene_n:
    <<: *ethene
    method: project
    structures: [1-2, 1'-1", 2'-2"]
    orbitals: each
    subsets: {covalent: [1], ionic: [2, 3]}
    sweep:
      entry:
        all: {reference: *n22}
        state_orbitals: {reference: *n22, orbitals: state}
        ras26: {reference: *n26}
  ethene_v:
    <<: *ethene
    method: project
    structures: [1'-1", 2'-2", 1"-2', 1'-2"]
    orbitals: each
    subsets: {ionic: [1, 2], covalent: [3, 4]}
    determinants: true
    # Eq 7: one electron stays in a loose orbital while the other swings between the two tight ones.
    groups: {a β: [1, 6], a α: [2, 5], b β: [3, 7], b α: [4, 8]}
    sweep:
      entry:
        all: {reference: *v22}
        state_orbitals: {reference: *v22, orbitals: state, root: 1}
        ras26: {reference: *v26}
  huckel:
    method: huckel
    sweep:
      name:
        allyl cation: {molecule: ../geometries/allyl/cation.xyz}
        allyl radical: {molecule: ../geometries/allyl/radical.xyz}
        butadiene: {molecule: ../geometries/butadiene.xyz, structures: [1=2 3=4, "1: 2=3", "2=3 4:"]}
        benzene: {molecule: ../geometries/benzene.xyz}
