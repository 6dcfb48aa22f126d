description: Spruce budworm eaten by birds, with a refuge state and an outbreak state.
equations:
  u: r*u*(1 - u/q) - u^2/(1 + u^2)
parameters: {r: 0.5, q: 10}
initial: {u: 0.1}
