# Each case is a whole sweep file, what it must give, and where that value comes from.
- id: yearly-harvest
  sweep:
    equations: {N: 1*N*(1 - N)}
    initial: {N: 0.5}
    events:
    - every: 1
      set: {N: N*(1 - 0.4)}
  expect:
    outcome: cycle
    period: 1.0
    minimum: [0.367209317]
    maximum: [0.612015529]
  source: closed form
- id: yearly-overharvest
  sweep:
    equations: {N: 1*N*(1 - N)}
    initial: {N: 0.5}
    events:
    - every: 1
      set: {N: N*(1 - 0.64)}
  expect:
    outcome: extinct
    growth_rate: [-0.0216512475]
  source: closed form
- id: cull-at-a-threshold
  sweep:
    equations: {N: 0.5*N*(1 - N)}
    initial: {N: 0.1}
    events:
    - when: N > 0.8
      set: {N: 0.2}
  expect:
    outcome: cycle
    period: 5.54517744
    minimum: [0.2]
    maximum: [0.8]
  source: closed form
- id: late-invader
  sweep:
    equations: {A: A*(1 - A - 1.5*B), B: B*(1 - B - 0.5*A)}
    initial: {A: 0.5, B: 0}
    events:
    - at: 5000
      set: {B: 0.001}
  expect:
    outcome: equilibrium
    survives: [0, 1]
    state: [0.0, 1.0]
  source: closed form
- id: held-at-a-harvest-threshold
  sweep:
    equations: {N: 'N*(1 - N) - if(N > 0.4, 0.3, 0)'}
    initial: {N: 0.9}
  expect:
    outcome: equilibrium
    state: [0.4]
  source: closed form
- id: the-same-written-with-abs
  sweep:
    equations: {N: N*(1 - N) - 0.15*(1 + (N - 0.4)/abs(N - 0.4))}
    initial: {N: 0.9}
  expect:
    outcome: equilibrium
    state: [0.4]
  source: closed form
- id: short-summer-enough
  sweep:
    equations: {N: 'N*(if(mod(t, 1) < 0.25, 4, -1) - N)'}
    initial: {N: 0.1}
  expect:
    outcome: cycle
    period: 1.0
    mean: [0.25]
  source: closed form
- id: short-summer-too-poor
  sweep:
    equations: {N: 'N*(if(mod(t, 1) < 0.25, 2.9, -1) - N)'}
    initial: {N: 0.1}
  expect:
    outcome: extinct
    growth_rate: [-0.025]
  source: closed form
- id: quota-empties-the-stock
  sweep:
    equations: {N: N*(1 - N) - 0.3}
    initial: {N: 0.9}
    extinction_threshold: {N: 0}
  expect: {outcome: extinct}
  source: closed form
- id: enrichment-with-a-threshold
  sweep:
    equations: {x: x*(1 - x/30) - x*y/(1 + x), y: y*(x/(1 + x) - 0.3)}
    initial: {x: 0.5, y: 0.5}
    extinction_threshold: 1.0e-06
  expect: {outcome: extinct}
  source: SciPy DOP853 at 1e-11
- id: endemic-with-a-case-count
  sweep:
    equations: {S: 0.02 - 0.02*S - 2*S*I, I: 2*S*I - 0.52*I, C: 2*S*I}
    initial: {S: 0.9, I: 0.01, C: 0}
    totals: [C]
  expect: {outcome: equilibrium}
  source: closed form
- id: driven-pendulum-turns
  sweep:
    equations: {angle: w, w: -0.1*w + 0.5 - sin(angle)}
    initial: {angle: 0.1, w: 5}
    phases: [angle]
  expect: {outcome: cycle, period: 1.25764429}
  source: SciPy DOP853 at 1e-11
- id: clock-variable
  sweep:
    equations: {N: N*(1 + 0.5*cos(2*pi*day/365) - N), day: '1'}
    initial: {N: 0.1, day: 0}
    phases: [day]
  expect: {outcome: cycle, period: 365.0}
  source: closed form
- id: a-function-of-ones-own
  sweep:
    equations: {x: 'x*(1 - x/2) - y*holling(x, 1)', y: 'y*(holling(x, 1) - 0.5)'}
    initial: {x: 0.5, y: 0.5}
    define: {'holling(u, half)': u/(half + u)}
  expect:
    outcome: equilibrium
    state: [1.0, 1.0]
  source: closed form
- id: new-words-stay-free-as-names
  sweep:
    equations: {step: step*(mod - step*floor*sum)}
    initial: {step: 0.1}
    parameters: {mod: 3, floor: 2, sum: 0.5}
  expect:
    outcome: equilibrium
    state: [3.0]
  source: closed form
- id: ricker-settles
  sweep:
    next: {N: N*exp(1.5*(1 - N))}
    initial: {N: 0.3}
  expect:
    outcome: equilibrium
    state: [1.0]
  source: closed form
- id: ricker-alternates
  sweep:
    next: {N: N*exp(2.3*(1 - N))}
    initial: {N: 0.3}
  expect:
    outcome: cycle
    period: 2.0
    minimum: [0.40784503]
    maximum: [1.59215497]
  source: closed form
- id: ricker-chaos
  sweep:
    next: {N: N*exp(3*(1 - N))}
    initial: {N: 0.3}
  expect:
    outcome: chaos
    lyapunov_between: [0.347189367, 0.42434256]
  source: 400,000 generations with a tangent
- id: delayed-logistic-circle
  sweep:
    next: {N: 2.05*N*(1 - M), M: N}
    initial: {N: 0.3, M: 0.3}
  expect: {outcome: torus}
  source: 400,000 generations with a tangent
