# How much harvesting can the prey bear at each strength of predation?
name: harvesting
description: Harvesting against predation
model: ratio-dependent
parameters:
  b: {from: 0.1, to: 2, points: 128}
  r: {from: 0, to: 1.1, points: 128}
  c: 1
