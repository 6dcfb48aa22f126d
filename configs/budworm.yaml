# When does a forest pest break out, and how far must its growth fall before the outbreak ends?
name: budworm
description: Refuge and outbreak in the spruce budworm

# Ludwig, Jones and Holling 1978. Birds take a share that rises, and then levels off.
equations:
  N: r*N*(1 - N/K) - N^2/(1 + N^2)

parameters:
  r: {from: 0.05, to: 0.8, points: 61}  # the budworm's growth rate
  K: {from: 2, to: 20, points: 73}      # its capacity, which grows with the forest

initial:
  N: {from: 0.01, to: 30, scale: log}
sample: {method: sobol, points: 32}
