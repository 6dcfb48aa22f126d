description: A circuit with a piecewise linear resistor.
equations:
  x: alpha*(y - x - diode)
  y: x - y + z
  z: -beta*y
define:
  diode: m1*x + (m0 - m1)*(abs(x + 1) - abs(x - 1))/2
parameters: {alpha: 9, beta: 100/7, m0: -8/7, m1: -5/7}
initial: {x: 1.4, y: 0, z: -1.4}
