# Which of three predators on one prey excludes the others, and when do they all starve?
name: predator-exclusion
description: Competitive exclusion among predators
model: one-prey-three-predators
parameters:
  d1: {from: 4.1, to: 40, points: 100}
  d2: {from: 0.8, to: 7.5, points: 100}
  d3: [5, 9]
