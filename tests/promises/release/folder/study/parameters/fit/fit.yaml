# Response parameters of H2, in atomic units. An atom stands for all equivalent ones.
H1: {zeta: 2.1721164501565804, f: 0.0}
