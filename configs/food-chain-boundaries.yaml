# Where does a food chain gain its top predator, begin to cycle, and double its period?
name: food-chain-boundaries
description: Named boundaries of the Hastings-Powell chain
model: hastings-powell
parameters:
  b1: {from: 1.2, to: 2.8, points: 96}
  d2: {from: 0.008, to: 0.018, points: 96}
