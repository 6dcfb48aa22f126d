description: A forced, damped mass in a double well.
equations:
  x: v
  v: x - x^3 - delta*v + F*cos(omega*t)
parameters: {delta: 0.3, F: 0.5, omega: 1.2}
initial: {x: 1, v: 0}
