description: The Belousov-Zhabotinsky reaction, a stiff relaxation oscillator.
equations:
  x: s*(y - x*y + x - q*x^2)
  y: (f*z - y - x*y)/s
  z: w*(x - z)
parameters: {s: 77.27, q: 8.375e-6, w: 0.161, f: 1}
initial: {x: 1, y: 2, z: 3}
