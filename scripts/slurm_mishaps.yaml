# For check_slurm.sh, which kills every attempt at the first calculation and lets every one at the second time out.
calculations:
  killed:
    molecule: &water {atoms: O 0 0 0.117; H 0 0.757 -0.469; H 0 -0.757 -0.469}
    method: optimise
    basis: cc-pvtz
  timed_out: {molecule: *water, method: l-bovb, basis: cc-pvtz, active: {bond: [1, 2]}}
  spared: {molecule: *water, method: qeq, sweep: {parameters.O.chi: [8, 8.5, 9]}}
