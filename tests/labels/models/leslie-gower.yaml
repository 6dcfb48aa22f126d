description: The predator's capacity is proportional to its prey.
equations:
  H: (r1 - a1*P - b1*H)*H
  P: (r2 - a2*P/H)*P
parameters: {r1: 1, r2: 0.5, a1: 0.1, a2: 2.5, b1: 0.01}
initial: {H: 80, P: 20}
