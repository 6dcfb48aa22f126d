description: A spiral that reaches chaos by period doubling as c rises.
equations:
  x: -y - z
  y: x + a*y
  z: b + z*(x - c)
parameters: {a: 0.2, b: 0.2, c: 5.7}
initial: {x: 1, y: 1, z: 0}
