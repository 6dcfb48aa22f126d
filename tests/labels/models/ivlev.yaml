description: A predator whose intake saturates exponentially.
equations:
  x: x*(1 - x/K) - y*(1 - exp(-x))
  y: y*(1 - exp(-x)) - m*y
parameters: {K: 3, m: 0.5}
initial: {x: 0.5, y: 0.5}
