title: Stored by the third release of format version 1

define:
  cheap: &cheap {functional: hf, basis: sto-3g}

calculations:
  structures: {<<: *cheap, molecule: allyl.xyz, method: resonance}
  stretched: {<<: *cheap, molecule: formaldehyde.xyz, method: resonance, active: 1-3, scan: {bond: [1, 3], distances: [1.1, 1.3]}}
  localised: {<<: *cheap, molecule: formaldehyde.xyz, method: blw, structure: "2:", gradient: true, optimise: true}
  fragments: {<<: *cheap, molecule: pair.xyz, method: blw, fragments: ["1-2"]}
  diabatic:
    molecule: hydride.xyz
    basis: sto-3g
    active: {bond: [1, 2]}
    method: vbscf
    diabatic: {covalent: [1]}
    gradient: true
    optimise: true
  projected: {molecule: allyl.xyz, basis: sto-3g, method: project, states: 2}
  charges: {molecule: hydride.xyz, sweep: {method: [qeq, gce]}}
