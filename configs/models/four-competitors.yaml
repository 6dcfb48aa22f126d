# The coefficients are those of Vano and others (2006).
description: Four Lotka-Volterra competitors that coexist in chaos

equations:
  x1: r1*x1*(1 - x1 - s*(a12*x2 + a13*x3 + a14*x4))
  x2: r2*x2*(1 - x2 - s*(a21*x1 + a23*x3 + a24*x4))
  x3: r3*x3*(1 - x3 - s*(a31*x1 + a32*x2 + a34*x4))
  x4: r4*x4*(1 - x4 - s*(a41*x1 + a42*x2 + a43*x3))

parameters:
  s: 1   # scales all competition between species
  r1: 1  # growth rates
  r2: 0.72
  r3: 1.53
  r4: 1.27
  a12: 1.09  # aij is the effect of species j on species i
  a13: 1.52
  a14: 0
  a21: 0
  a23: 0.44
  a24: 1.36
  a31: 2.33
  a32: 0
  a34: 0.47
  a41: 1.21
  a42: 0.51
  a43: 0.35

initial: {x1: 0.3, x2: 0.45, x3: 0.13, x4: 0.35}
