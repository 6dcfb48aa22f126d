description: Monod growth on one substrate, diluted at rate D.
equations:
  S: D*(S0 - S) - growth*X/Y
  X: growth*X - D*X
define:
  growth: mumax*S/(Ks + S)
parameters: {D: 0.25, S0: 4, mumax: 1, Ks: 1, Y: 0.5}
initial: {S: 0, X: 0.1}
