description: Prey, predator, and a third species that competes with both

equations:
  N1: N1*(a1 - a11*N1 - a12*N2 - a13*N3)  # prey
  N2: N2*(a2 + a21*N1 - a22*N2 - a23*N3)  # predator
  N3: N3*(a3 - a31*N1 - a32*N2 - a33*N3)  # competitor

define:
  # Where prey and predator would balance without the competitor; it needs both to be positive.
  N1_pair: (a1*a22 - a2*a12)/(a11*a22 + a12*a21)
  N2_pair: (a2*a11 + a1*a21)/(a11*a22 + a12*a21)
  competitor_invasion: a3 - a31*N1_pair - a32*N2_pair  # growth of a rare competitor there

parameters:
  a1: 1.5  # growth rates
  a2: 2.65
  a3: 3.45
  a11: 0.1  # aij is the effect of species j on species i
  a12: 0.3
  a13: 0.01
  a21: 0.3
  a22: 0.2
  a23: 0.2
  a31: 0.01
  a32: 0.2
  a33: 0.2

initial: {N1: 10, N2: 8, N3: 25}
