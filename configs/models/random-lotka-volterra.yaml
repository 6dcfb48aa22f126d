description: A hundred competitors with random interactions

indices: {i: S, j: S}

equations:
  N[i]: N[i]*(1 - N[i] - sum(j != i, a[i,j]*N[j]))

define:
  # In a very large community one equilibrium attracts every start while this is negative.
  instability: sigma - sqrt(2)
  # The cavity theory of that phase (Bunin 2017): abundances follow a normal law that is cut off at
  # zero, d deviations below its centre, where second_moment(d) = 1/sigma^2.
  share(d): (1 + erf(d/sqrt(2)))/2
  first_moment(d): d*share(d) + exp(-d^2/2)/sqrt(2*pi)
  second_moment(d): share(d) + d*first_moment(d)
  newton(d): d - (second_moment(d) - 1/sigma^2)/(2*first_moment(d))
  cavity_richness: S*share(newton(newton(newton(newton(1/sigma)))))

parameters:
  S: 100    # species in the pool
  mu: 4     # the mean of the interactions, times S
  sigma: 1  # their standard deviation, times sqrt(S)
  a[i,j]: normal(mu/S, sigma/sqrt(S))

initial:
  N[i]: uniform(0, 1)
