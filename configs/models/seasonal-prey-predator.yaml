description: Prey and predator, with prey harder to catch in one season

# The unit of time is one year.
equations:
  x: 2*pi*x*(1 - x) - eaten  # prey
  y: eaten - 2*pi*y          # predator

define:
  eaten: 4*pi*x*y/(b0*(1 + eps*cos(2*pi*t)) + x)

parameters:
  b0: 0.25  # the prey density at which a predator is half sated, on average over the year
  eps: 0.2  # the strength of the seasons, from 0 to 1

initial: {x: 0.3, y: 0.3}
