description: An infection, with a share of the susceptibles vaccinated at regular times

# Shulgin, Stone and Agur (1998). The unit of time is one year.
equations:
  S: m - (beta*I + m)*S    # susceptible share
  I: beta*I*S - (m + g)*I  # infectious share

events:
  - {every: T, set: {S: (1 - p)*S}}

parameters:
  p: 0.2    # the share of susceptibles that each campaign reaches
  T: 2      # years between campaigns
  beta: 50  # contacts
  g: 10     # recovery
  m: 0.02   # births and deaths

initial: {S: 0.2, I: 0.001}
