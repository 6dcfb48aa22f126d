# Between them these reach every outcome, each kind of forcing and every way of stepping.
# A model is built in, or else in tests/labels/models.

# Every built-in model.
prey-predator:
  model: prey-predator
  parameters:
    a2: {from: -2, to: 2, points: 33}
    a22: {from: 0.5, to: 2, points: 7}
    a21: [0.1, 1, 1.5]
    h1: [0, 0.1]
ratio-dependent:
  model: ratio-dependent
  parameters:
    b: {from: 0.1, to: 2, points: 40}
    r: {from: 0, to: 1.1, points: 34}
    c: 1
gompertz-chain:
  model: gompertz-chain
  parameters:
    r: {from: 0.1, to: 1, points: 19}
    s1: [0, 0.2]
food-chain:
  model: food-chain
  parameters:
    r: {from: 0.1, to: 1.5, points: 29}
    s: [0.2, 0.5]
two-predators:
  model: one-prey-two-predators
  parameters:
    d1: {from: 1, to: 40, points: 40}
    d2: {from: 1, to: 8, points: 8}
three-predators:
  model: one-prey-three-predators
  parameters:
    d1: {from: 1, to: 40, points: 40}
    d3: {from: 1, to: 8, points: 8}
two-prey:
  model: two-prey-one-predator
  parameters:
    r1: {from: 0.5, to: 4, points: 15}
    d: [1, 2]
three-prey:
  model: three-prey-one-predator
  parameters:
    r1: {from: 0.5, to: 4, points: 15}
    r3: [1, 3, 4]
competitor:
  model: prey-predator-competitor
  parameters:
    a1: {from: 0.5, to: 5, points: 36}
    a3: {from: 1, to: 6, points: 30}
prey-cover:
  model: prey-cover
  parameters:
    k0: {from: 0, to: 4, points: 33}
    k1: {from: 0, to: 0.9, points: 31}
enrichment:
  model: rosenzweig-macarthur
  parameters:
    K: {from: 0.2, to: 6, points: 100}
    m: {from: 0.1, to: 0.8, points: 100}
chain-chaos:
  model: hastings-powell
  parameters:
    b1: {from: 2, to: 6, points: 40}
    d2: {from: 0.005, to: 0.02, points: 25}
may-leonard:
  model: may-leonard
  parameters:
    a: {from: 0.2, to: 1.8, points: 33}
    b: {from: 0.2, to: 1.8, points: 33}
four-competitors:
  model: four-competitors
  parameters:
    s: {from: 0.8, to: 1.3, points: 101}
seasonal:
  model: seasonal-prey-predator
  parameters:
    b0: {from: 0.1, to: 0.5, points: 40}
    eps: {from: 0, to: 0.95, points: 25}

# Variables that are no populations; kinks, ties and conserved totals.
lorenz:
  model: lorenz
  parameters:
    rho: {from: 0.5, to: 170, points: 60}
rossler:
  model: rossler
  parameters:
    c: {from: 2, to: 8, points: 60}
chua:
  model: chua
seir:
  model: seir
  parameters:
    beta: {from: 0.25, to: 20, points: 80}
sir:
  model: sir
  parameters:
    beta: {from: 0.25, to: 8, points: 32}
    mu: [0, 0.0001, 0.125]
liebig:
  model: liebig
  parameters:
    S1: {from: 0.7, to: 15, points: 12}
    S2: {from: 0.6, to: 13, points: 12}
games:
  model: rock-paper-scissors
  parameters:
    w: [0.25, 0.5, 0.9, 1, 1.01, 2]
mutualism:
  model: mutualism
  parameters:
    a: {from: 0, to: 2, points: 21}
    b: [0.5, 1, 2]
quota:
  model: quota
  parameters:
    h: {from: 0, to: 1, points: 21}
goodwin:
  model: goodwin
  parameters:
    n: [1, 4, 8, 9, 12, 20]
    b: {from: 0.3, to: 1, points: 8}
theta-logistic:
  model: theta-logistic
  parameters:
    theta: [0.25, 0.5, 1, 2]
    E: [0, 0.9, 1, 1.1]

# Stiff.
oregonator:
  model: oregonator
  parameters:
    f: {from: 0.25, to: 4, points: 16}
robertson:
  model: robertson
  parameters:
    k1: [0.004, 0.04, 4]
enzyme:
  model: enzyme
  parameters:
    kon: [0.1, 100, 1.0e+6]
    kcat: [0.001, 10]
van-der-pol:
  model: van-der-pol
  parameters:
    mu: [-1, -0.001, 0, 0.001, 0.1, 1, 10, 100, 1000]

# Forced.
measles:
  model: seasonal-sir
  parameters:
    R0: [0.5, 0.95, 17]
    eps: {from: 0, to: 0.4, points: 21}
duffing:
  model: duffing
two-frequencies:
  equations: {x: x*(r + 0.5*cos(t) + 0.3*cos(sqrt(2)*t) - x)}
  parameters: {r: [-0.5, 0.5, 1]}
  initial: {x: 0.5}
forced-van-der-pol:
  equations: {x: y, y: (1 - x^2)*y - x + 0.5*cos(w*t)}
  parameters: {w: {from: 0.6, to: 2, points: 15}}
  initial: {x: 1, y: 0}
fading-forcing:
  equations: {x: x*(r + exp(-t)*sin(t) - x)}
  parameters: {r: [-1, 1]}
  initial: {x: 0.5}

# Blow-up, a finite end and a widening spiral.
powers:
  equations: {x: s*x^p}
  parameters: {s: [-1, 1], p: [-1, 0.5, 1, 2]}
  initial: {x: 1}
widening:
  equations: {x: x - x*y/(1 + h*x), y: x*y/(1 + h*x) - y/2}
  parameters: {h: [0, 0.1, 0.5, 3]}
  initial: {x: 1, y: 1}

# A fixed step, an end time, and both.
fixed-step:
  model: rosenzweig-macarthur
  parameters:
    K: {from: 0.2, to: 6, points: 20}
    m: {from: 0.1, to: 0.8, points: 15}
  solver: {step: 0.05}
end-time:
  model: rosenzweig-macarthur
  parameters:
    K: {from: 0.2, to: 6, points: 20}
    m: {from: 0.1, to: 0.8, points: 15}
  solver: {end_time: 300}
fixed-to-end:
  model: rosenzweig-macarthur
  parameters:
    K: {from: 0.2, to: 6, points: 20}
    m: {from: 0.1, to: 0.8, points: 15}
  solver: {step: 0.01, end_time: 400}
coarse-step:
  model: rosenzweig-macarthur
  parameters:
    K: {from: 0.2, to: 6, points: 20}
    m: {from: 0.1, to: 0.8, points: 15}
  solver: {step: 2.5, end_time: 500}
fixed-lorenz:
  model: lorenz
  parameters:
    rho: {from: 0.5, to: 30, points: 32}
  solver: {step: 0.001, end_time: 50}
fixed-mutualism:
  model: mutualism
  parameters:
    a: {from: 0, to: 2, points: 11}
    b: [0.5, 2]
  solver: {step: 0.1, end_time: 200}
