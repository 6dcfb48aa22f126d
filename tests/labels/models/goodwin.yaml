description: A gene repressed by its own end product.
equations:
  m: 1/(1 + z^n) - b*m
  p: m - b*p
  z: p - b*z
parameters: {n: 12, b: 0.5}
initial: {m: 0.1, p: 0.2, z: 0.3}
