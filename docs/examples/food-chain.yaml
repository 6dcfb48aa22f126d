# The picture in the README: Hastings and Powell's food chain, over the consumers' death rates.
#
#   ecosweep run food-chain.yaml
#   ecosweep plot food-chain.h5 --boundaries --title '' \
#       --label 'd1=Death rate of the grazer' --label 'd2=Death rate of the predator'
equations:
  plant: plant*(1 - plant) - grazing
  grazer: grazing - predation - d1*grazer
  predator: predation - d2*predator
define:
  grazing: 5*plant*grazer/(1 + 3*plant)
  predation: 0.1*grazer*predator/(1 + 2*grazer)
parameters:
  d1: {from: 0.1, to: 1.35, points: 160}
  d2: {from: 0.004, to: 0.018, points: 160}
initial: {plant: 0.75, grazer: 0.17, predator: 10}
