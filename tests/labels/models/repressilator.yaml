description: Three genes that repress each other in a ring.
equations:
  x: α/(1 + z^n) - x
  y: α/(1 + x^n) - y
  z: α/(1 + y^n) - z
parameters: {α: 10, n: 3}
initial: {x: 1, y: 1.5, z: 3}
