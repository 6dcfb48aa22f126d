description: A damped pendulum under a steady torque. When it whirls, its angle is unbounded.
equations:
  θ: ω
  ω: torque - c*ω - sin(θ)
parameters: {c: 2, torque: 0.5}
initial: {θ: 1, ω: 0}
