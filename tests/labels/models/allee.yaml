description: A population that shrinks when it is below A.
equations:
  N: r*N*(N/A - 1)*(1 - N/K)
parameters: {r: 0.5, A: 20, K: 100}
initial: {N: 30}
