description: An epidemic with births and deaths at rate mu. With mu = 0 it burns out.
equations:
  S: mu - beta*S*I - mu*S
  I: beta*S*I - gamma*I - mu*I
  R: gamma*I - mu*R
parameters: {beta: 2, gamma: 0.5, mu: 0.125}
initial: {S: 0.99, I: 0.01, R: 0}
