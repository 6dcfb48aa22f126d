description: A three-level food chain with cycles and chaos

equations:
  x: x*(1 - x) - a1*x*y/(1 + b1*x)                 # prey
  y: a1*x*y/(1 + b1*x) - a2*y*z/(1 + b2*y) - d1*y  # predator
  z: a2*y*z/(1 + b2*y) - d2*z                      # top predator

define:
  predator_invasion: a1/(1 + b1) - d1  # growth of a rare predator, among prey at their capacity
  y_star: d2/(a2 - b2*d2)              # the predator density that the top predator needs

parameters:
  a1: 5     # attack rates
  b1: 3     # saturation; a cycle appears near 2.11, doubles near 2.29, and is chaotic at 3
  a2: 0.1
  b2: 2
  d1: 0.4   # death rates
  d2: 0.01

initial: {x: 0.75, y: 0.17, z: 10}
