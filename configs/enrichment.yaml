# Does a richer habitat make prey and predator safer, or set them cycling?
name: enrichment
description: The paradox of enrichment
model: rosenzweig-macarthur
parameters:
  K: {from: 0.2, to: 6, points: 160}
  m: {from: 0.1, to: 0.9, points: 160}
