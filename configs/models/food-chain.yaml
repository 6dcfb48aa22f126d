description: A three-level Lotka-Volterra chain with a crowded middle

equations:
  N1: N1*(r - a12*N2)                    # prey
  N2: N2*(-d2 + a21*N1 - s*N2 - a23*N3)  # predator
  N3: N3*(-d3 + a32*N2)                  # top predator

define:
  # N3 is lost if sigma is negative; N1 and N3 grow without limit if it is positive.
  sigma: r*a32 - d3*a12
  conserved: N1^a32*N3^a12*exp(-sigma*t)

parameters:
  r: 1     # growth rate of the prey
  d2: 0.5  # death rates
  d3: 0.5
  s: 0.5   # crowding in the middle level
  a12: 1   # aij is the effect of level j on level i
  a21: 1
  a23: 1
  a32: 1

initial: {N1: 2, N2: 1.5, N3: 0.5}
