"""Stability maps of population models: run sweeps, read their results, and draw them.

>>> grid = {"K": np.linspace(0.2, 6, 100), "m": np.linspace(0.1, 0.9, 100)}
>>> result = ecosweep.run("rosenzweig-macarthur", overrides=grid)
>>> (ecosweep.regions(result) == "cycle: x, y").mean()
>>> ecosweep.plot(result, "map.pdf", boundaries=True)
"""

from ._errors import Error, InputError
from ._pictures.plot import plot
from ._program.boundaries import boundaries, branches
from ._program.commands import equilibria, run, trace
from ._results.basins import basin_shares
from ._results.files import open_result as open  # noqa: A004
from ._results.regions import regions

__version__ = "1.0.0"
__all__ = [
    "Error",
    "InputError",
    "basin_shares",
    "boundaries",
    "branches",
    "equilibria",
    "open",
    "plot",
    "regions",
    "run",
    "trace",
]
