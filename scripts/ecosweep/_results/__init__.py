"""Reading result files: their regions, attractors and basins."""
