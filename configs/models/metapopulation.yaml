description: One species on fifty patches, scattered over a landscape

indices: {i: patches, j: patches}

equations:
  # The chance that a patch is occupied: colonists come from near and large patches, and small
  # patches lose their populations soonest.
  p[i]: c*(1 - p[i])*sum(j != i, flow[i,j]*p[j]) - e*p[i]/area[i]

parameters:
  patches: 50
  c: 1        # colonisation
  e: 1        # extinction, in a patch of unit area
  reach: 0.1  # of dispersal, in a landscape of side 1
  x[i]: uniform(0, 1)
  y[i]: uniform(0, 1)
  area[i]: lognormal(0, 0.5)
  flow[i,j]: area[j]*exp(-sqrt((x[i] - x[j])^2 + (y[i] - y[j])^2)/reach)

initial:
  p[i]: 0.5
