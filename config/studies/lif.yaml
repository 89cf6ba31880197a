# The ionic and the covalent state trade places as the bond breaks. Breathing orbitals let F- and F each have their own.
title: The avoided crossing of LiF

calculations:
  crossing:
    molecule: {atoms: Li 0 0 0; F 0 0 1.56}
    method: l-bovb
    basis: 6-31+g*
    active: {bond: [1, 2]}
    states: 2
    scan: {bond: [1, 2], distances: [1.56, 2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8]}
