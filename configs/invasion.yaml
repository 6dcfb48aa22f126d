# When can a rare competitor invade a prey and its predator, and whom does it drive out?
name: invasion
description: A competitor invades prey and predator
model: prey-predator-competitor
parameters:
  a2: {from: -4, to: 4, points: 128}
  a3: {from: 0.05, to: 5, points: 128}
initial:
  N3: 0.01
