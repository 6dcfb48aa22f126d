description: A host with a capacity and its parasitoid, generation by generation

# Beddington, Free and Lawton (1975). The host is measured against its capacity.
next:
  H: H*exp(r*(1 - H) - P)  # hosts
  P: a*H*(1 - exp(-P))     # parasitoids

parameters:
  r: 1.5  # the host's growth in a generation, when rare
  a: 3    # a parasitoid's offspring among hosts at capacity

initial: {H: 0.4, P: 0.5}
