description: Replicator dynamics in which a win pays w and a loss costs 1.
equations:
  R: R*(fR - average)
  P: P*(fP - average)
  S: S*(fS - average)
define:
  fR: w*S - P
  fP: w*R - S
  fS: w*P - R
  average: (R*fR + P*fP + S*fS)/(R + P + S)
parameters: {w: 1}
initial: {R: 0.5, P: 0.3, S: 0.2}
