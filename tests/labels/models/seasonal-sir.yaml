description: Measles with seasonal contact. Time is in years.
equations:
  S: mu - beta*S*I - mu*S
  I: beta*S*I - (gamma + mu)*I
define:
  beta: R0*(gamma + mu)*(1 + eps*cos(2*pi*t))
parameters: {R0: 17, gamma: 28, mu: 0.02, eps: 0.1}
initial: {S: 0.06, I: 0.001}
