description: Logistic prey and a predator that can be sated

equations:
  x: x*(1 - x/K) - x*y/(1 + x)  # prey
  y: x*y/(1 + x) - m*y          # predator

define:
  x_star: m/(1 - m)     # the prey density that the predator needs; it is lost for K below this
  K_hopf: 1 + 2*x_star  # a richer habitat than this gives a cycle

parameters:
  K: 4    # the prey's capacity
  m: 0.5  # the predator's death rate

initial: {x: 0.5, y: 0.5}
