description: The share of hawks, for a prize V and a cost of fighting C.
equations:
  p: p*(1 - p)*(hawk - dove)
define:
  hawk: p*(V - C)/2 + (1 - p)*V
  dove: (1 - p)*V/2
parameters: {V: 1, C: 2}
initial: {p: 0.1}
