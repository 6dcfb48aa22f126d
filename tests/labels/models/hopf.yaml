description: The Hopf normal form, supercritical for s < 0 and subcritical for s > 0.
equations:
  x: gain*x - y
  y: gain*y + x
define:
  r2: x^2 + y^2
  gain: mu + s*r2 - r2^2
parameters: {mu: 0.1, s: -1}
initial: {x: 0.1, y: 0}
