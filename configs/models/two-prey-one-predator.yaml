description: Two prey that share one predator

equations:
  X1: X1*(r1 - a1*P)               # prey
  X2: X2*(r2 - a2*P)
  P: P*(-d - s*P + g1*X1 + g2*X2)  # predator

define:
  # Ti is the predator density that prey i can bear. The greatest wins.
  T1: r1/a1
  T2: r2/a2
  conserved: log(X1)/a1 - log(X2)/a2 - (T1 - T2)*t

parameters:
  r1: 4    # growth rate of each prey
  r2: 3
  a1: 2    # each prey's loss to the predator
  a2: 3
  g1: 0.2  # the predator's gain from each prey
  g2: 0.8
  d: 2     # the predator's death rate
  s: 0.5   # crowding among predators

initial: {X1: 5, X2: 5, P: 2}
