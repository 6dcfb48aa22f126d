"""Read and draw the results of ecosweep. The sweeps themselves are run by the program.

>>> result = ecosweep.open("map.h5")
>>> (ecosweep.regions(result) == "cycle: x, y").mean()
>>> ecosweep.plot(result, "map.pdf", overlay="K = (1 + m)/(1 - m)")
"""

from ._basins import basin_shares
from ._errors import Error, InputError
from ._files import open_result as open  # noqa: A004
from ._plot import plot
from ._regions import regions

__version__ = "1.0.0"
__all__ = ["Error", "InputError", "basin_shares", "open", "plot", "regions"]
