# Does the same sigma decide between runaway growth and collapse in the Gompertz chain?
name: gompertz-balance
description: Prey growth against top-predator death in a Gompertz chain
model: gompertz-chain
parameters:
  r: {from: 0.2, to: 2, points: 64}
  d3: {from: 0.1, to: 1.5, points: 64}
