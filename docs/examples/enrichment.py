# %% [markdown]
# # From equations to a map with named boundaries
#
# In the Rosenzweig-MacArthur model a richer habitat first admits the predator, and then sets both
# species cycling. Run this file as a script, or open it as a notebook: each `# %%` starts a cell.

# %%
import ecosweep
import numpy as np

sweep = {
    "description": "The paradox of enrichment",
    "equations": {
        "prey": "prey*(1 - prey/K) - prey*predator/(1 + prey)",
        "predator": "prey*predator/(1 + prey) - m*predator",
    },
    "parameters": {"K": np.linspace(0.2, 6, 48), "m": np.linspace(0.1, 0.9, 48)},
    "initial": {"prey": 0.5, "predator": 0.5},
}
result = ecosweep.run(sweep)
print(ecosweep.regions(result).to_series().value_counts())

# %% [markdown]
# The boundaries are located between the points of the grid, so they can be held against theory:
# the predator invades at K = m/(1 - m), and cycles begin at K = (1 + m)/(1 - m).

# %%
places = ecosweep.boundaries(result)
theory = {"invasion": places.m / (1 - places.m), "hopf": (1 + places.m) / (1 - places.m)}
for kind, rows in places.groupby("kind"):
    gap = (rows.K - theory[kind]).abs().max()
    print(f"{kind}: {len(rows)} places, within {gap:.0e} of theory")

# %% [markdown]
# One point of the result is enough to ask why it cycles: no equilibrium is stable there.

# %%
point = result.sel(K=4, m=0.5, method="nearest")
print(ecosweep.equilibria(point)[["prey", "predator", "stability", "type"]])
path = ecosweep.trace(point, end=200, every=0.1)
print(f"a period of {float(point.period):.1f}, with the prey up to {path.prey.max():.2f}")

# %%
labels = {"K": "Carrying capacity K", "m": "Death rate of the predator m"}
ecosweep.plot(result, "enrichment.pdf", boundaries=places, labels=labels)
