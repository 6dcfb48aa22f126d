description: A three-level food chain that is linear in the logarithms

equations:
  N1: N1*(r - s1*log(N1) - a12*log(N2))                  # prey
  N2: N2*(-d2 + a21*log(N1) - s2*log(N2) - a23*log(N3))  # predator
  N3: N3*(-d3 + a32*log(N2) - s3*log(N3))                # top predator

define:
  # These hold for s1 = s3 = 0. N1 and N3 both grow without limit if sigma is positive, and both
  # are lost if it is negative.
  sigma: r*a32 - d3*a12
  conserved: a32*log(N1) + a12*log(N3) - sigma*t
  N2_limit: exp((a21*r + a23*d3)/(a21*a12 + a23*a32))

parameters:
  r: 1     # growth rate of the prey
  d2: 0.5  # death rates
  d3: 0.5
  s1: 0    # self-limitation of each level
  s2: 0.5
  s3: 0
  a12: 1   # aij is the effect of level j on level i
  a21: 1
  a23: 1
  a32: 1

initial: {N1: 2, N2: 1.5, N3: 0.5}
