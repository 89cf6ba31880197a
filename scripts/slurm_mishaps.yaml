# For check_slurm.sh, which kills every attempt at the first calculation and lets every one at the second time out.
# The third asks for more memory than its node has.
calculations:
  killed:
    molecule: &water {atoms: O 0 0 0.117; H 0 0.757 -0.469; H 0 -0.757 -0.469}
    method: optimise
    basis: cc-pvtz
  timed_out: {molecule: *water, method: l-bovb, basis: cc-pvtz, active: {bond: [1, 2]}}
  refused:
    molecule: {atoms: Xe 0 0 0; Xe 0 0 4; Xe 0 0 8; Xe 0 0 12; Xe 0 0 16; Xe 0 0 20; Xe 0 0 24; Xe 0 0 28}
    method: vbscf
    active: {bond: [1, 2]}
    basis: dyall-v4z
  spared: {molecule: *water, method: qeq, sweep: {parameters.O.chi: [8, 8.5, 9]}}
