description: Sixty consumers with random diets on thirty resources

indices: {i: S, k: M}

equations:
  N[i]: N[i]*(sum(k, c[i,k]*R[k]) - m[i])
  R[k]: R[k]*(1 - R[k] - sum(i, c[i,k]*N[i]))

parameters:
  S: 60         # consumers
  M: 30         # resources
  variety: 0.5  # of the diets: the spread of ln(uptake)
  spread: 0.05  # of the consumers' needs: the spread of ln(m)
  liking[i,k]: lognormal(0, variety)
  total[i]: sum(k, liking[i,k])
  c[i,k]: liking[i,k]/total[i]  # every consumer has the same budget for uptake
  m[i]: 0.5*lognormal(0, spread)

initial:
  N[i]: 0.1
  R[k]: 1
