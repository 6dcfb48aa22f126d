description: Three reactions at rates nine orders apart. A runs out like 1/t.
equations:
  A: -k1*A + k3*B*C
  B: k1*A - k3*B*C - k2*B^2
  C: k2*B^2
parameters: {k1: 0.04, k2: 3e7, k3: 1e4}
initial: {A: 1, B: 0, C: 0}
