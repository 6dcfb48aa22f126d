description: Three predators that compete for one prey

equations:
  X: X*(r - s*X - a1*P1 - a2*P2 - a3*P3)  # prey
  P1: P1*(g1*X - d1)                      # predators
  P2: P2*(g2*X - d2)
  P3: P3*(g3*X - d3)

define:
  # Rj is the prey density at which predator j breaks even. The least wins, if it is below the
  # prey's capacity.
  R1: d1/g1
  R2: d2/g2
  R3: d3/g3
  capacity: r/s
  conserved: log(P1)/g1 - log(P2)/g2 + (R1 - R2)*t
  conserved_13: log(P1)/g1 - log(P3)/g3 + (R1 - R3)*t

parameters:
  r: 2     # growth rate of the prey
  s: 0.5   # crowding among prey
  a1: 0.2  # prey lost to each predator
  a2: 0.8
  a3: 8
  g1: 8    # each predator's gain from prey
  g2: 1.5
  g3: 2
  d1: 8    # each predator's death rate
  d2: 3
  d3: 4

initial: {X: 2, P1: 3, P2: 2, P3: 3}
