description: Convection in a layer heated from below.
equations:
  x: sigma*(y - x)
  y: x*(rho - z) - y
  z: x*y - beta*z
parameters: {sigma: 10, rho: 28, beta: 8/3}
initial: {x: 1, y: 1, z: 1}
