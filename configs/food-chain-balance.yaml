# Does the sign of sigma = r*a32 - d3*a12 decide between runaway growth and losing the top predator?
name: food-chain-balance
description: Prey growth against top-predator death in a food chain
model: food-chain
parameters:
  r: {from: 0.2, to: 2, points: 40}
  d3: {from: 0.1, to: 1.5, points: 40}
