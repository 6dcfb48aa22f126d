"""ecosweep beside the tools that one would use instead. scripts/benchmark runs this."""
