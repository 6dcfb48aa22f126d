# How many of a hundred random competitors coexist, as their interactions grow more varied?
name: diversity
description: Varied interactions leave fewer species
model: random-lotka-volterra
parameters:
  sigma: {from: 0.1, to: 1.2, points: 23}
sample: {points: 40}
