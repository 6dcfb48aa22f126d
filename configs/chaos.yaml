# How does a three-level chain go from rest through cycles to chaos as its middle level is sated?
name: chaos
description: The route to chaos in the Hastings-Powell chain
model: hastings-powell
parameters:
  b1: {from: 2, to: 3.2, points: 241}
