description: Prey and predator, with cover that shelters some prey

equations:
  N1: a1*N1 - a11*N1^2 - a12*exposed*N2  # prey
  N2: a2*N2 - a22*N2^2 + a21*exposed*N2  # predator

define:
  # This is not clamped at zero: with fewer prey than the cover holds, the predator feeds the prey.
  exposed: N1 - (k0 + k1*N1)
  capacity: a1/a11
  predator_invasion: a2 - k0*a21 + a21*(1 - k1)*capacity  # rare predators, among prey at capacity
  # The two equilibria with both species merge and vanish where this is zero.
  discriminant: >-
    (a1*a22 - a12*(1 - k1)*(a2 - 2*k0*a21))^2
    + 4*(a11*a22 + a12*a21*(1 - k1)^2)*k0*a12*(a2 - k0*a21)

parameters:
  a1: 2    # growth rate of the prey
  a2: 1    # growth rate of the predator on other food
  a11: 1   # crowding among prey
  a12: 1   # exposed prey lost to each predator
  a21: 1   # predator's gain from each exposed prey
  a22: 1   # crowding among predators
  k0: 0.5  # a fixed number of prey in cover
  k1: 0.5  # a share of the prey in cover

initial: {N1: 1, N2: 1}
