# Which of three prey outlasts the others under a shared predator?
name: prey-exclusion
description: Apparent competition among prey
model: three-prey-one-predator
parameters:
  r1: {from: 0.5, to: 4, points: 100}
  r2: {from: 0.8, to: 5.9, points: 100}
