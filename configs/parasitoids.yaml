# When do a host and its parasitoid rest, circle or turn chaotic?
name: parasitoids
description: The host's growth against the parasitoid's
model: host-parasitoid
parameters:
  r: {from: 0.1, to: 3.3, points: 256}
  a: {from: 0.5, to: 5, points: 256}
