description: Prey and predator that each limit their own growth

equations:
  N1: N1*(a1 - a11*N1 - a12*N2) + h1  # prey
  N2: N2*(a2 + a21*N1 - a22*N2) + h2  # predator

define:
  # With no replenishment, a species is lost unless its invasion rate is positive.
  prey_invasion: a1 - a12*a2/a22      # rare prey, among predators that live alone (a2 > 0)
  predator_invasion: a2 + a21*a1/a11  # rare predators, among prey at their capacity

parameters:
  a1: 1    # growth rate of the prey
  a2: 0.5  # growth rate of the predator on other food; a death rate if negative
  a11: 1   # crowding among prey
  a12: 1   # prey lost to each predator
  a21: 1   # predator's gain from each prey
  a22: 1   # crowding among predators
  h1: 0    # steady replenishment of prey
  h2: 0    # steady replenishment of predators

initial: {N1: 1, N2: 0.5}
