description: A predator with a sigmoid response.
equations:
  x: x*(1 - x/K) - y*x^2/(1 + x^2)
  y: y*x^2/(1 + x^2) - m*y
parameters: {K: 8, m: 0.7}
initial: {x: 0.5, y: 0.5}
