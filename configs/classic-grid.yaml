# Who is left in the 96 classic prey-predator sets, 20 of which lie exactly on a threshold?
name: classic-grid
description: The classic prey-predator sets
model: prey-predator
parameters:
  a2: [-2, -1.5, -1, -0.5, 0.5, 1, 1.5, 2]
  a22: [0.5, 1, 1.5, 2]
  a21: [0.1, 1, 1.5]
