description: Immunity wanes at rate w. The total is conserved, so one eigenvalue is always zero.
equations:
  S: -beta*S*I/N + w*R
  I: beta*S*I/N - gamma*I
  R: gamma*I - w*R
define:
  N: S + I + R
parameters: {beta: 0.5, gamma: 0.25, w: 0.01}
initial: {S: 999990, I: 10, R: 0}
