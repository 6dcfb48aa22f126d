# How much cover for the prey does it take to starve the predator?
name: cover
description: Cover against predation
model: prey-cover
parameters:
  k1: {from: 0, to: 0.95, points: 128}
  a21: {from: 0.1, to: 4, points: 128}
  a2: -0.5
  k0: 0.2
