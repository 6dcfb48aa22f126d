description: A self-excited oscillator, stiff for large mu.
equations:
  x: v
  v: mu*(1 - x^2)*v - x
parameters: {mu: 1}
initial: {x: 0.5, v: 0}
