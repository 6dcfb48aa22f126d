# As predation grows, what share of starts still ends in coexistence rather than extinction?
name: basins
description: Coexistence or extinction, by the start
model: ratio-dependent
parameters:
  b: {from: 1.3, to: 1.6, points: 61}
  c: 1
  r: 0.1
initial:
  x: {from: 0.01, to: 1}
  y: {from: 0.01, to: 1}
sample: {method: sobol, points: 256, seed: 1}
