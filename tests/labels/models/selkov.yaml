description: Glycolysis, with ADP as x and fructose 6-phosphate as y.
equations:
  x: -x + a*y + x^2*y
  y: b - a*y - x^2*y
parameters: {a: 0.08, b: 0.6}
initial: {x: 1, y: 1}
