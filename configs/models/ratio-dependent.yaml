description: Harvested prey, with predation set by the ratio of the two

equations:
  x: x*(1 - x) - b*x*y/(x + y) - r*x  # prey
  y: c*x*y/(x + y) - e*y              # predator

define:
  net_growth: 1 - r                # both species are lost unless this is positive
  predator_share: 1 - e/c          # y/(x + y) where they coexist; the predator needs it positive
  x_star: net_growth - b*predator_share  # the point of coexistence
  y_star: x_star*(c - e)/e
  b_bistable: net_growth + e       # above this b, some starts end in extinction
  # Above this b, the point of coexistence is unstable.
  b_hopf: (net_growth + c*predator_share*(1 - predator_share))/(predator_share*(2 - predator_share))

parameters:
  b: 0.8  # capture rate
  c: 0.2  # the predator's greatest birth rate
  e: 0.5  # the predator's death rate
  r: 0.9  # harvesting effort on the prey

initial: {x: 0.5, y: 0.3}
