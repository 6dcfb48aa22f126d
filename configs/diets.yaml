# How different must diets be, for consumers with unequal needs to coexist?
name: diets
description: Varied diets make up for unequal needs
model: consumer-resource
parameters:
  variety: {from: 0.1, to: 1.5, points: 15}
  spread: {from: 0.01, to: 0.3, points: 12, scale: log}
sample: {points: 2}
