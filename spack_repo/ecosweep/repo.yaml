repo:
  namespace: ecosweep
  api: v2.0
