description: Theta-logistic growth, fished with effort E.
equations:
  N: r*N*(1 - (N/K)^theta) - E*N
parameters: {r: 1, K: 500, theta: 2, E: 0.5}
initial: {N: 10}
