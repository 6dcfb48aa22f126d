description: Three competitors that beat one another in a ring

equations:
  x1: x1*(1 - x1 - a*x2 - b*x3)
  x2: x2*(1 - x2 - a*x3 - b*x1)
  x3: x3*(1 - x3 - a*x1 - b*x2)

define:
  # All three coexist while this is negative. Where it is positive they take turns ever more
  # slowly, unless a and b both pass 1, when one of them wins.
  excess: a + b - 2
  conserved: x1*x2*x3/(x1 + x2 + x3)^3  # only where the excess is zero, on the neutral cycles

parameters:
  a: 0.8  # competition from the next species in the ring
  b: 1.3  # competition from the one before

initial: {x1: 0.3, x2: 0.2, x3: 0.1}
