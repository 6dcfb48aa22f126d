description: An epidemic with a latent stage. Neither E nor I is a factor of its own equation.
equations:
  S: mu*(1 - S) - beta*S*I
  E: beta*S*I - (sigma + mu)*E
  I: sigma*E - (gamma + mu)*I
parameters: {beta: 2, sigma: 0.375, gamma: 0.625, mu: 0.125}
initial: {S: 0.999, E: 0, I: 0.001}
