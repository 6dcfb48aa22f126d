description: An autocatalytic reaction that oscillates for b > 1 + a^2.
equations:
  x: a - (b + 1)*x + x^2*y
  y: b*x - x^2*y
parameters: {a: 1, b: 3}
initial: {x: 0, y: 0}
