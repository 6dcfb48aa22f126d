description: Two Lotka-Volterra mutualists, which blow up when they help each other enough.
equations:
  x: x*(1 - x + a*y)
  y: y*(1 - y + b*x)
parameters: {a: 0.5, b: 0.5}
initial: {x: 0.1, y: 0.3}
