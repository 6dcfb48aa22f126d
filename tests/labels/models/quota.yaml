description: A logistic stock fished at a constant rate. Nothing stops it at zero.
equations:
  x: x*(1 - x) - h
parameters: {h: 0.1}
initial: {x: 0.8}
