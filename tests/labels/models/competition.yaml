description: Two Lotka-Volterra competitors.
equations:
  x: x*(1 - x - a*y)
  y: y*(1 - y - b*x)
parameters: {a: 0.5, b: 0.5}
initial: {x: 0.1, y: 0.23}
