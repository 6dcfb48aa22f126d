"""Variables that not every result has, and whose names give way to those of its axes."""

import xarray as xr


def stored_name(result: xr.Dataset, name: str) -> str:
    """As the file calls it: with `result_` before it, where an axis has that name."""
    while name in result.coords and name not in ("observable", "species"):
        name = f"result_{name}"
    return name


def stored(result: xr.Dataset, name: str) -> xr.DataArray | None:
    name = stored_name(result, name)
    return result[name] if name in result.data_vars else None
