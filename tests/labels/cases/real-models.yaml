# Each case is a whole sweep file, what it must give, and where that value comes from. An entry of
# .nan is not checked. Relative accuracy: state 1e-5; period, maximum and mean 1e-3; minimum 1e-2.
- id: season-that-starts-at-rest
  sweep:
    equations: {N: '2*N*(1 - N)*max(0, sin(2*pi*t))'}
    initial: {N: 0.1}
  expect:
    outcome: equilibrium
    state: [1.0]
  source: closed form
- id: growth-after-a-lag
  sweep:
    equations: {N: 'N*(1 - N)*max(0, min(1, t - 5))'}
    initial: {N: 0.01}
  expect:
    outcome: equilibrium
    state: [1.0]
  source: closed form
- id: steady-drain-with-a-cutoff
  sweep:
    equations: {S: -50*(1 + tanh(S))/2}
    initial: {S: 5000}
    solver: {end_time: 1000}
  expect:
    state: [-5.7037191]
  source: closed form
- id: one-broad-cull
  sweep:
    equations: {N: -N*exp(-((t - 10)/2)^2)}
    initial: {N: 1}
  expect:
    outcome: equilibrium
    state: [0.0288712872]
  source: closed form
- id: one-late-narrow-cull
  sweep:
    equations: {N: N*(1 - N)*(N/0.3 - 1) - 40*N*exp(-((t - 300)/0.05)^2)}
    initial: {N: 0.8}
  expect: {outcome: extinct}
  source: closed form
- id: narrow-yearly-cull
  sweep:
    equations: {N: N*(1 - N) - 20*N*exp(-(sin(pi*t)/0.02)^2)}
    initial: {N: 0.8}
  expect:
    outcome: cycle
    period: 1.0
    maximum: [0.8507324]
    minimum: [0.68355597]
  source: SciPy DOP853 at 1e-11
- id: game-with-negative-payoffs
  sweep:
    equations: {x: x*(fx - mean), y: y*(fy - mean), z: z*(fz - mean)}
    initial: {x: 0.2, y: 0.3, z: 0.5}
    define: {fx: (-3)*x + (-1)*y + (-1)*z, fy: (-1)*x + (-4)*y + (-1)*z, fz: (-1)*x + (-1)*y + (-5)*z,
      mean: x*fx + y*fy + z*fz}
  expect:
    outcome: equilibrium
    state: [0.461538462, 0.307692308, 0.230769231]
  source: closed form
- id: closed-plankton-cycle-4
  sweep:
    equations: {N: -P*N/(0.1 + N) + 0.3*Z*P/(1 + P) + 0.1*P + 0.1*Z, P: P*N/(0.1 + N) - Z*P/(1 + P) -
        0.1*P, Z: 0.7*Z*P/(1 + P) - 0.1*Z}
    initial: {N: 3.8, P: 0.1, Z: 0.1}
  expect:
    outcome: cycle
    survives: [1, 1, 1]
    period: 50.7869258
  source: SciPy DOP853 at 1e-11
- id: closed-plankton-cycle-16
  sweep:
    equations: {N: -P*N/(0.1 + N) + 0.3*Z*P/(1 + P) + 0.1*P + 0.1*Z, P: P*N/(0.1 + N) - Z*P/(1 + P) -
        0.1*P, Z: 0.7*Z*P/(1 + P) - 0.1*Z}
    initial: {N: 15.8, P: 0.1, Z: 0.1}
  expect:
    outcome: cycle
    survives: [1, 1, 1]
    period: 189.845928
  source: SciPy DOP853 at 1e-11
- id: excess-supply-grows-like-t
  sweep:
    equations: {A: 1 - A*B, B: 0.5 - A*B}
    initial: {A: 0, B: 0}
  expect: {outcome: unbounded}
  source: closed form
- id: very-fast-follower-3.8
  sweep:
    equations: {x: x*(1 - x/3.8) - x*y/(1 + x), y: y*(x/(1 + x) - 0.5), z: 1e12*(x - z)}
    initial: {x: 0.4, y: 0.5, z: 0}
  expect: {outcome: cycle, period: 17.8142715}
  source: SciPy DOP853 at 1e-11
- id: very-fast-follower-4.1
  sweep:
    equations: {x: x*(1 - x/4.1) - x*y/(1 + x), y: y*(x/(1 + x) - 0.5), z: 1e12*(x - z)}
    initial: {x: 0.4, y: 0.5, z: 0}
  expect: {outcome: cycle, period: 18.7487934}
  source: SciPy DOP853 at 1e-11
- id: deaths-in-a-fatal-epidemic
  sweep:
    equations: {s: -2*s*i/(s + i), i: 2*s*i/(s + i) - i, d: i}
    initial: {s: 0.9, i: 0.1, d: 0}
  expect:
    outcome: equilibrium
    survives: [0, 0, 1]
    state: [0.0, 0.0, 1.0]
  source: closed form
- id: decline-with-recovery
  sweep:
    equations: {s: 0.5*i - 2*s*i/(s + i), i: 2*s*i/(s + i) - i, d: 0.5*i}
    initial: {s: 0.9, i: 0.1, d: 0}
  expect:
    outcome: equilibrium
    survives: [0, 0, 1]
    state: [0.0, 0.0, 1.0]
  source: closed form
- id: last-susceptibles-are-lost
  sweep:
    equations: {s: -2*s*i/n, e: 2*s*i/n - e, i: e - i, d: i}
    initial: {s: 0.9, e: 0, i: 0.1, d: 0}
    define: {n: s + e + i}
  expect:
    outcome: equilibrium
    survives: [0, 0, 0, 1]
    state: [0.0, 0.0, 0.0, 1.0]
  source: closed form
- id: two-pools-that-run-dry
  sweep:
    equations: {a: -sqrt(a), b: sqrt(a) - sqrt(b)}
    initial: {a: 1, b: 0}
  expect: {outcome: extinct}
  source: closed form
- id: incidence-by-a-root
  sweep:
    equations: {s: -s*sqrt(i), i: s*sqrt(i) - i}
    initial: {s: 1, i: 1}
  expect: {outcome: extinct}
  source: closed form
- id: finite-end-at-a-singular-rate
  sweep:
    equations: {x: '-1', y: y*x^(-0.8)}
    initial: {x: 1, y: 1}
  expect: {outcome: failed}
  source: closed form
- id: escape-from-a-saturated-defence
  sweep:
    equations: {T: 0.01*T - 1e-3*T*I, I: T*(1 - I) - I, B: T - B}
    initial: {T: 1, I: 0, B: 0}
  expect: {outcome: unbounded}
  source: closed form
- id: large-stock-taken-up-by-fast-binding
  sweep:
    equations: {R: -1e9*R*L + C + I - k*R, L: -1e9*R*L + C, C: 1e9*R*L - C - k*C, I: k*(R + C) - I}
    initial: {R: 1, L: 1000000.0, C: 0, I: 0}
    define: {k: 1 - exp(-t/5)}
  expect:
    outcome: equilibrium
    survives: [1, 0, 0, 1]
    state: [0.5, 0.0, 0.0, 0.5]
  source: closed form

# Terms in t
- id: rest-until-a-ramp
  sweep:
    equations: {N: '(1 - N)*max(0, min(1, t - 40))'}
    initial: {N: 0.2}
  expect:
    outcome: equilibrium
    state: [1.0]
  source: closed form
- id: late-narrow-stocking
  sweep:
    equations: {N: N*(1 - N)*(N/0.4 - 1) + 30*exp(-((t - 2500)/0.02)^2)}
    initial: {N: 0.1}
  expect:
    outcome: equilibrium
    state: [1.0]
  source: closed form
- id: two-doses
  sweep:
    equations: {A: exp(-(t - 7)^2) + exp(-((t - 900)/0.1)^2)}
    initial: {A: 0}
  expect:
    outcome: equilibrium
    state: [1.949699236]
  source: 'closed form: 1.1·√π'
- id: capacity-that-settles-like-1-over-t
  sweep:
    equations: {N: N*(1 - N/(2 + 1/(1 + t)))}
    initial: {N: 0.1}
  expect:
    outcome: equilibrium
    state: [2.0]
  source: closed form

# Conserved totals
- id: hawks-doves-and-losers
  sweep:
    equations: {h: h*(fh - mean), d: d*(fd - mean), l: l*(-9 - mean)}
    define: {fh: -6*h - 3*d - 3*l, fd: -5*h - 4*d - 3*l, mean: h*fh + d*fd - 9*l}
    initial: {h: 0.1, d: 0.6, l: 0.3}
  expect:
    outcome: equilibrium
    survives: [1, 1, 0]
    state: [0.5, 0.5, 0]
  source: closed form
- id: enzyme-with-two-totals
  sweep:
    equations: {S: -100*S*E + C, E: -100*S*E + 3*C, C: 100*S*E - 3*C, P: 2*C}
    initial: {S: 5, E: 0.01, C: 0, P: 0}
  expect:
    outcome: equilibrium
    state: [0, 0.01, 0, 5]
  source: closed form

# A 0/0 origin
- id: two-sexes-in-decline
  sweep:
    equations: {m: m*f/(m + f) - 0.7*m, f: m*f/(m + f) - 0.6*f, dead: 0.7*m + 0.6*f - 2*m*f/(m + f)}
    initial: {m: 1, f: 2, dead: 0}
  expect:
    outcome: equilibrium
    state: [0, 0, 3]
  source: closed form
- id: young-of-two-sexes
  sweep:
    equations: {j: 2*m*f/(m + f) - j, m: 0.5*j - 0.9*m, f: 0.5*j - 0.8*f}
    initial: {j: 0, m: 1, f: 2}
  expect:
    survives: [0, 0, 0]
    state: [0, 0, 0]
  source: closed form
- id: stiff-fatal-epidemic
  sweep:
    equations: {s: 0.02*i - 0.3*s*i/n, e: 0.3*s*i/n - 500*e, i: 500*e - 0.03*i, d: 0.01*i}
    define: {n: s + e + i}
    initial: {s: 0.99, e: 0.01, i: 0, d: 0}
  expect:
    outcome: equilibrium
    state: [0, 0, 0, 1]
  source: closed form
- id: ratio-dependent-collapse-with-a-count
  sweep:
    equations: {x: x - 3*x*y/(x + y), y: x*y/(x + y) - 0.2*y, c: 0.2*y}
    initial: {x: 0.1, y: 1, c: 0}
  expect:
    outcome: equilibrium
    survives: [0, 0, 1]
  source: closed form

# Fractional powers
- id: three-tanks
  sweep:
    equations: {a: -2*sqrt(a), b: 2*sqrt(a) - b^0.4, c: b^0.4 - 0.3*sqrt(c), out: 0.3*sqrt(c)}
    initial: {a: 1, b: 0.5, c: 0.5, out: 0}
  expect:
    outcome: equilibrium
    state: [0, 0, 0, 2]
  source: closed form
- id: decay-like-a-root-of-t
  sweep:
    equations: {a: -a^2.5, b: a^2.5 - b^1.5, c: b^1.5}
    initial: {a: 1, b: 0, c: 0}
  expect:
    outcome: equilibrium
    state: [0, 0, 1]
  source: closed form
- id: slow-power-decay
  sweep:
    equations: {a: -a^6, b: a - b}
    initial: {a: 1, b: 0}
  expect: {outcome: extinct}
  source: closed form
- id: power-decay-to-a-far-floor
  sweep:
    equations: {a: 1e-18 - a^1.5}
    initial: {a: 1}
  expect:
    outcome: equilibrium
    state: [1.0e-12]
  source: closed form
- id: finite-sum-of-a-singular-rate
  sweep:
    equations: {x: '-2', y: 1/sqrt(x)}
    initial: {x: 1, y: 0}
  expect: {outcome: failed}
  source: closed form
- id: tank-with-a-trickle
  sweep:
    equations: {a: -sqrt(a), b: sqrt(a) + 1e-6 - sqrt(b)}
    initial: {a: 1, b: 0}
  expect:
    outcome: equilibrium
    state: [0, 1.0e-12]
  source: closed form

# Runaway
- id: growth-like-ln-t
  sweep:
    equations: {x: exp(-x), y: 1 - y}
    initial: {x: 0, y: 0}
  expect:
    outcome: unbounded
    mean: [.nan, 1]
  source: closed form
- id: sum-of-1-over-t
  sweep:
    equations: {x: -x^2, y: x}
    initial: {x: 1, y: 0}
  expect:
    outcome: unbounded
    survives: [0, 1]
  source: closed form
- id: supply-like-1-over-t
  sweep:
    equations: {x: 1/(1 + t)}
    initial: {x: 0}
  expect: {outcome: unbounded}
  source: closed form
- id: sum-of-a-power-that-converges
  sweep:
    equations: {x: -x^2, y: x^1.5}
    initial: {x: 1, y: 0}
  expect:
    outcome: equilibrium
    state: [0, 2]
  source: closed form
- id: leak-behind-a-fast-exchange
  sweep:
    equations: {a: 1 - 1000*a + 1000*b - 1e-6*a, b: 1000*a - 1000*b + a*c - a*c, c: a/(1 + a) - c}
    initial: {a: 0, b: 0, c: 0}
  expect:
    outcome: equilibrium
    state: [1000000.0, 1000000.0, 0.999999]
  source: closed form
- id: saturated-uptake
  sweep:
    equations: {s: 2 - 1e4*s*e + 10*c, e: 11*c - 1e4*s*e, c: 1e4*s*e - 11*c}
    initial: {s: 0, e: 1, c: 0}
  expect:
    outcome: unbounded
    survives: [1, 0, 1]
    mean: [.nan, 0, 1]
  source: closed form
- id: catch-beside-a-cycle
  sweep:
    equations: {x: x*(1 - x/4.1) - x*y/(1 + x), y: y*(x/(1 + x) - 0.5), catch: 0.5*y}
    initial: {x: 0.4, y: 0.5, catch: 0}
  expect: {outcome: unbounded, period: 18.7487934}
  source: SciPy DOP853 at 1e-11
- id: cases-of-an-endemic-disease
  sweep:
    equations: {S: 0.02 - 300*S*I - 0.02*S, I: 300*S*I - 50*I, C: 300*S*I}
    initial: {S: 0.2, I: 0.001, C: 0}
  expect:
    outcome: unbounded
    mean: [0.16666667, 0.00033333, .nan]
  source: closed form

# Very stiff
- id: follower-of-a-forced-population
  sweep:
    equations: {N: N*(1 + 0.5*sin(t) - N), z: 1e13*(N^2 - z)}
    initial: {N: 1, z: 0}
  expect: {outcome: cycle, period: 6.2831853}
  source: closed form

# Troughs and factors
- id: measles-through-a-deep-trough
  sweep:
    equations: {S: 0.002 - 1000*S*I - 0.002*S, E: 1000*S*I - 45*E, I: 45*E - 73*I}
    initial: {S: 0.99, E: 0, I: 0.01}
  expect:
    outcome: equilibrium
    state: [0.073, 4.12e-05, 2.539726e-05]
  source: closed form
- id: stiff-epidemic-through-a-deep-trough
  sweep:
    equations: {S: 0.002 - 1000*S*I - 0.002*S, E: 1000*S*I - 45000*E, I: 45000*E - 73*I}
    initial: {S: 0.99, E: 0, I: 0.01}
  expect:
    outcome: equilibrium
    state: [0.073, 4.12e-08, 2.539726e-05]
  source: closed form
- id: quota-with-a-ratio
  sweep:
    equations: {x: x*(1 - x) - 2*x*y, y: '0.1*y - 0.3*y*max(0.5/x, 1)'}
    initial: {x: 0.5, y: 0.5}
  expect:
    outcome: equilibrium
    state: [1, 0]
  source: closed form
- id: prey-lost-under-a-ratio
  sweep:
    equations: {x: -x, y: 'y - y*max(0.5/x, 1)*y'}
    initial: {x: 1, y: 0.5}
  expect: {outcome: extinct}
  source: closed form
- id: flat-bottomed-rest
  sweep:
    equations: {x: 1e-8*(x - 1) - (x - 1)^3}
    initial: {x: 1.32055}
  expect:
    outcome: equilibrium
    state: [1.0001]
  source: closed form
- id: stage-structured-cycle-with-deep-troughs
  sweep:
    equations: {x: 0.05*x*(1 - x/30) - x*A/(1 + x), J: 6*x*A/(1 + x) - 2*J, A: J - A}
    initial: {x: 1, J: 0.1, A: 0.1}
  expect:
    outcome: cycle
    period: 2341.869693
    minimum: [8.58e-26, 0, 0]
  source: SciPy DOP853 at 1e-11 in logarithms
- id: forced-measles-with-deep-troughs
  sweep:
    equations: {S: 0.02 - 1800*(1 + 0.28*cos(2*pi*t))*S*I - 0.02*S, E: 1800*(1 + 0.28*cos(2*pi*t))*S*I
        - 35.86*E, I: 35.84*E - 100.02*I}
    initial: {S: 0.06, E: 0.001, I: 0.001}
  expect: {outcome: chaos}
  source: Olsen and Schaffer 1990
- id: fast-binding-to-a-large-stock-with-turnover
  sweep:
    equations: {R: 1 - 1e8*R*L + C - R, L: C - 1e8*R*L, C: 1e8*R*L - 2*C}
    initial: {R: 0, L: 100000.0, C: 0}
  expect:
    outcome: equilibrium
    state: [1, 0, 0]
  source: closed form
- id: growth-like-a-root-of-t
  sweep:
    equations: {x: 1 - x*y, y: 1 - x*y - y}
    initial: {x: 1, y: 1}
  expect:
    outcome: unbounded
    survives: [1, 0]
  source: closed form
- id: bursts-of-many-spikes
  sweep:
    equations: {x: y - x^3 + 3*x^2 - z + 2, y: 1 - 5*x^2 - y, z: 0.00005*(4*(x + 1.6) - z)}
    initial: {x: -1.5, y: -10, z: 2}
  expect: {outcome: cycle, period: 6054.9}
  source: SciPy LSODA at 1e-10
- id: forced-stages-just-above-their-threshold
  sweep:
    equations: {S: 0.1 - 1.3636*(1 + 0.5*cos(t))*S*I - 0.1*S, E: 1.3636*(1 + 0.5*cos(t))*S*I - 0.6*E,
      I: 0.5*E - 1.1*I}
    initial: {S: 0.9, E: 0, I: 0.1}
  expect:
    outcome: cycle
    survives: [1, 1, 1]
  source: the Floquet threshold is 1.34931
- id: slow-drain-behind-fast-binding
  sweep:
    equations: {S: -1e6*E*S + C - 1e-9*S, E: -1e6*E*S + 1.001*C, C: 1e6*E*S - 1.001*C, P: 0.001*C}
    initial: {S: 10, E: 1, C: 0, P: 0}
  expect:
    outcome: equilibrium
    survives: [0, 1, 0, 1]
  source: closed form
- id: renewal-that-balances-but-for-rounding
  sweep:
    equations: {a: births*a - deaths*a, b: a*a/(1 + a) - 0.02*b}
    parameters: {births: 0.0999999999999998, deaths: 0.1}
    initial: {a: 1, b: 3}
  expect:
    outcome: equilibrium
    state: [1, 25]
  source: closed form
- id: slow-fatal-epidemic-with-a-toll
  sweep:
    equations: {S: 1.46*B - S*(2970*A + 7.25*B)/n, A: S*(2970*A + 7.25*B)/n - 598*A, B: 598*A - 1.5088*B,
      D: 0.0488*B}
    define: {n: S + A + B}
    initial: {S: 0.99, A: 0.01, B: 0, D: 0}
  expect:
    outcome: equilibrium
    state: [0, 0, 0, 1]
  source: closed form
- id: slow-growth-beside-a-fast-loss
  sweep:
    equations: {x: 1 - x*y/(1 + x), y: 0.5 - y + z, z: -90*z, w: x/(1 + x) - w + z^2/(z + w)}
    initial: {x: 1000000000.0, y: 0.5, z: 1, w: 1}
  expect: {outcome: unbounded}
  source: closed form
- id: thymus-that-shrinks-away
  sweep:
    equations: {N: 1.8e10*exp(-0.044*t) - 0.01*N - 0.04*N^3/(N^2 + 1e20)}
    initial: {N: 1}
  expect:
    state: [0]
    survives: [0]
  source: closed form
- id: fished-to-the-threshold-from-near-rounding
  sweep:
    equations: {N: r*N*(1 - N^7.5) - E*N}
    parameters: {r: 1, E: 1}
    initial: {N: 0.03}
  expect: {outcome: extinct}
  source: closed form
