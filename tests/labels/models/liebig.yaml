description: Two species on two essential resources. Each uses most of the one that it needs most.
equations:
  N1: N1*(mu1 - D)
  N2: N2*(mu2 - D)
  R1: D*(S1 - R1) - mu1*N1 - 2*mu2*N2
  R2: D*(S2 - R2) - 2*mu1*N1 - mu2*N2
define:
  mu1: min(R1/(1 + R1), R2/(2 + R2))
  mu2: min(R1/(2 + R1), R2/(1 + R2))
parameters: {D: 0.5, S1: 6, S2: 6}
initial: {N1: 0.1, N2: 0.2, R1: 3, R2: 3}
