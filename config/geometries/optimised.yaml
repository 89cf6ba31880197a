# The origin of every xyz file in the folders beside this one. `make geometries` optimises them again.
title: Optimised geometries

calculations:
  # The paper gives no geometries.
  york1995:
    method: optimise
    basis: 6-31g*
    cartesian: true
    sweep:
      name:
        H2O: {molecule: york1995/H2O.xyz}
        NH3: {molecule: york1995/NH3.xyz}
        PH3: {molecule: york1995/PH3.xyz}
        CH4: {molecule: york1995/CH4.xyz}
        CH3OH: {molecule: york1995/CH3OH.xyz}
        CH3F: {molecule: york1995/CH3F.xyz}
        CH3Cl: {molecule: york1995/CH3Cl.xyz}
        CH3NH2: {molecule: york1995/CH3NH2.xyz}
        CH3NO: {molecule: york1995/CH3NO.xyz}
        CH2O: {molecule: york1995/CH2O.xyz}
        CH3CHO: {molecule: york1995/CH3CHO.xyz}
        CH3CH3: {molecule: york1995/CH3CH3.xyz}
        CH3OCH3: {molecule: york1995/CH3OCH3.xyz}
        HCOOH: {molecule: york1995/HCOOH.xyz}
  # racine2016 used GAMESS, whose B3LYP has VWN5.
  allyl:
    method: optimise
    level: b3lyp5
    basis: 6-311+g(d)
    cartesian: true
    sweep:
      name:
        cation: {molecule: allyl/cation.xyz}
        radical: {molecule: allyl/radical.xyz}
  # For the table bond_energies, each in the basis of its row.
  diatomics:
    method: optimise
    level: ccsd
    cartesian: true
    sweep:
      name:
        H2: {molecule: diatomics/H2.xyz, basis: 6-31g**}
        LiH: {molecule: diatomics/LiH.xyz, basis: 6-31g**}
        HF: {molecule: diatomics/HF.xyz, basis: 6-31g**}
        HCl: {molecule: diatomics/HCl.xyz, basis: 6-31g**}
        F2: {molecule: diatomics/F2.xyz}
        Cl2: {molecule: diatomics/Cl2.xyz}
  # For the table bond_survey.
  survey:
    method: optimise
    level: mp2
    basis: 6-31g*
    cartesian: true
    sweep:
      name:
        F2: {molecule: survey/F2.xyz}
        Cl2: {molecule: survey/Cl2.xyz}
        Br2: {molecule: survey/Br2.xyz}
        FCl: {molecule: survey/FCl.xyz}
        H2: {molecule: survey/H2.xyz}
        Li2: {molecule: survey/Li2.xyz}
        CH4: {molecule: survey/CH4.xyz}
        C2H6: {molecule: survey/C2H6.xyz}
        H2O2: {molecule: survey/H2O2.xyz}
        N2H4: {molecule: survey/N2H4.xyz}
        SiH4: {molecule: survey/SiH4.xyz}
        SiH3F: {molecule: survey/SiH3F.xyz}
        SiH3Cl: {molecule: survey/SiH3Cl.xyz}
  # Atoms 1 to 3 of a dipole are its chain, and Z is the third.
  dipoles:
    method: optimise
    basis: 6-31g*
    cartesian: true
    sweep:
      name:
        diazonium_O: {molecule: dipoles/diazonium_O.xyz}
        diazonium_NH: {molecule: dipoles/diazonium_NH.xyz}
        diazonium_CH2: {molecule: dipoles/diazonium_CH2.xyz}
        nitrilium_O: {molecule: dipoles/nitrilium_O.xyz}
        nitrilium_NH: {molecule: dipoles/nitrilium_NH.xyz}
        nitrilium_CH2: {molecule: dipoles/nitrilium_CH2.xyz}
        azomethine_O: {molecule: dipoles/azomethine_O.xyz}
        azomethine_NH: {molecule: dipoles/azomethine_NH.xyz}
        azomethine_CH2: {molecule: dipoles/azomethine_CH2.xyz}
        nitrilium_CH2_linear: {molecule: dipoles/nitrilium_CH2_linear.xyz}
        ethylene: {molecule: dipoles/ethylene.xyz}
        acetylene: {molecule: dipoles/acetylene.xyz}
        O3: {molecule: dipoles/O3.xyz}
        S3: {molecule: dipoles/S3.xyz}
        SO2: {molecule: dipoles/SO2.xyz}
  # The dipole's atoms come first. The searches with ethylene first started from the BHPERI set of GMTKN55
  # (github.com/grimme-lab/GMTKN55), and those with acetylene from the same less two hydrogens.
  transition_states:
    method: optimise
    basis: 6-31g*
    transition_state: true
    cartesian: true
    sweep:
      name:
        sn2: {molecule: transition_states/sn2.xyz}
        O3_ethylene: {molecule: transition_states/O3_ethylene.xyz}
        SO2_ethylene: {molecule: transition_states/SO2_ethylene.xyz}
        diazonium_O_ethylene: {molecule: transition_states/diazonium_O_ethylene.xyz}
        diazonium_O_acetylene: {molecule: transition_states/diazonium_O_acetylene.xyz}
        diazonium_NH_ethylene: {molecule: transition_states/diazonium_NH_ethylene.xyz}
        diazonium_NH_acetylene: {molecule: transition_states/diazonium_NH_acetylene.xyz}
        diazonium_CH2_ethylene: {molecule: transition_states/diazonium_CH2_ethylene.xyz}
        diazonium_CH2_acetylene: {molecule: transition_states/diazonium_CH2_acetylene.xyz}
        nitrilium_O_ethylene: {molecule: transition_states/nitrilium_O_ethylene.xyz}
        nitrilium_O_acetylene: {molecule: transition_states/nitrilium_O_acetylene.xyz}
        nitrilium_NH_ethylene: {molecule: transition_states/nitrilium_NH_ethylene.xyz}
        nitrilium_NH_acetylene: {molecule: transition_states/nitrilium_NH_acetylene.xyz}
        nitrilium_CH2_ethylene: {molecule: transition_states/nitrilium_CH2_ethylene.xyz}
        nitrilium_CH2_acetylene: {molecule: transition_states/nitrilium_CH2_acetylene.xyz}
        azomethine_O_ethylene: {molecule: transition_states/azomethine_O_ethylene.xyz}
        azomethine_O_acetylene: {molecule: transition_states/azomethine_O_acetylene.xyz}
        azomethine_NH_ethylene: {molecule: transition_states/azomethine_NH_ethylene.xyz}
        azomethine_NH_acetylene: {molecule: transition_states/azomethine_NH_acetylene.xyz}
        azomethine_CH2_ethylene: {molecule: transition_states/azomethine_CH2_ethylene.xyz}
        azomethine_CH2_acetylene: {molecule: transition_states/azomethine_CH2_acetylene.xyz}
  # The products of the same reactions, for their energies alone, so a cheap level will do.
  adducts:
    method: optimise
    level: rhf
    basis: 3-21g
    sweep:
      name:
        azomethine_CH2_acetylene: {molecule: adducts/azomethine_CH2_acetylene.xyz}
        azomethine_CH2_ethylene: {molecule: adducts/azomethine_CH2_ethylene.xyz}
        azomethine_NH_acetylene: {molecule: adducts/azomethine_NH_acetylene.xyz}
        azomethine_NH_ethylene: {molecule: adducts/azomethine_NH_ethylene.xyz}
        azomethine_O_acetylene: {molecule: adducts/azomethine_O_acetylene.xyz}
        azomethine_O_ethylene: {molecule: adducts/azomethine_O_ethylene.xyz}
        diazonium_CH2_acetylene: {molecule: adducts/diazonium_CH2_acetylene.xyz}
        diazonium_CH2_ethylene: {molecule: adducts/diazonium_CH2_ethylene.xyz}
        diazonium_NH_acetylene: {molecule: adducts/diazonium_NH_acetylene.xyz}
        diazonium_NH_ethylene: {molecule: adducts/diazonium_NH_ethylene.xyz}
        diazonium_O_acetylene: {molecule: adducts/diazonium_O_acetylene.xyz}
        diazonium_O_ethylene: {molecule: adducts/diazonium_O_ethylene.xyz}
        nitrilium_CH2_acetylene: {molecule: adducts/nitrilium_CH2_acetylene.xyz}
        nitrilium_CH2_ethylene: {molecule: adducts/nitrilium_CH2_ethylene.xyz}
        nitrilium_NH_acetylene: {molecule: adducts/nitrilium_NH_acetylene.xyz}
        nitrilium_NH_ethylene: {molecule: adducts/nitrilium_NH_ethylene.xyz}
        nitrilium_O_acetylene: {molecule: adducts/nitrilium_O_acetylene.xyz}
        nitrilium_O_ethylene: {molecule: adducts/nitrilium_O_ethylene.xyz}
  # The reactant complex of the SN2 reaction, and the radical anion of TCNE.
  anions:
    method: optimise
    basis: 6-31g*
    cartesian: true
    sweep:
      name:
        sn2_complex: {molecule: anions/sn2_complex.xyz}
        tcne: {molecule: anions/tcne.xyz}
