# How far must a species disperse to persist in a patchy landscape?
name: landscapes
description: Dispersal against local extinction
model: metapopulation
parameters:
  reach: {from: 0.02, to: 0.2, points: 19}
  e: {from: 0.5, to: 8, points: 16}
sample: {points: 16}
