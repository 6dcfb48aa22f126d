description: Michaelis-Menten kinetics in full, with two conserved totals.
equations:
  S: -kon*E*S + koff*C
  E: -kon*E*S + (koff + kcat)*C
  C: kon*E*S - (koff + kcat)*C
  P: kcat*C
parameters: {kon: 100, koff: 1, kcat: 0.1}
initial: {S: 10, E: 1, C: 0, P: 0}
