description: A neuron that fires for a middle range of currents.
equations:
  v: v - v^3/3 - w + current
  w: 0.08*(v + 0.7 - 0.8*w)
parameters: {current: 0.5}
initial: {v: -1, w: 1}
