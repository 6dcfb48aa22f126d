# As its ground grows richer, where does a food chain gain each level, and lose its calm?
name: food-chain-boundaries
description: A food chain under enrichment

# McCann and Yodzis 1994.
equations:
  plant: plant*(1 - plant/K) - grazed
  grazer: grazed - xc*grazer - eaten
  predator: eaten - xp*predator

define:
  grazed: xc*yc*grazer*plant/(plant + 0.16129)
  eaten: xp*yp*predator*grazer/(grazer + 0.5)

parameters:
  K: {from: 0.1, to: 0.86, points: 77} # the plant's capacity
  yp: {from: 2.9, to: 4.9, points: 81} # the most that the predator can eat, against its needs
  xc: 0.4                              # metabolic rates
  xp: 0.08
  yc: 2.009

initial: {plant: 0.55, grazer: 0.35, predator: 0.8}
