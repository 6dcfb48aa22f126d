description: Photons n and excited atoms N, pumped at rate p.
equations:
  n: G*n*N - k*n
  N: -G*n*N - f*N + p
parameters: {G: 1, k: 8, f: 0.125, p: 2}
initial: {n: 1e-9, N: 0}
