# How many must each campaign reach, and how often, to end the infection?
name: vaccination-days
description: Coverage against the time between campaigns
model: pulse-vaccination
parameters:
  T: {from: 0.5, to: 8, points: 128}
  p: {from: 0.02, to: 0.6, points: 128}
