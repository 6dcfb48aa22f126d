"""How `ecosweep plot` starts the package: `python launch.py PROGRAM KEY=VALUE...`.

Any Python 3 must be able to read this file, so that one which is too old can say so.
"""

import importlib.util
import os
import sys
from pathlib import Path

# The program takes any other status to mean that this file never ran.
STATUS_BASE = 100
LACKS_LIBRARIES = 3
OLDEST_PYTHON = (3, 10)
OLDEST_MATPLOTLIB = (3, 6)


def has_libraries() -> bool:
    def found(*names: str) -> bool:
        return all(importlib.util.find_spec(name) for name in names)

    if sys.version_info[:2] < OLDEST_PYTHON or not found("xarray", "matplotlib"):
        return False
    try:
        version = importlib.import_module("matplotlib").__version_info__
        importlib.import_module("xarray")
    except ImportError:
        return False
    return version[:2] >= OLDEST_MATPLOTLIB and (found("h5netcdf", "h5py") or found("netCDF4"))


def import_package(folder: Path) -> None:
    """By its place, since the folder above may hold the libraries of another Python."""
    spec = importlib.util.spec_from_file_location("ecosweep", folder / "__init__.py")
    if spec is None or spec.loader is None:
        raise ImportError(folder)
    sys.modules["ecosweep"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["ecosweep"])


def main() -> int:
    folder = Path(__file__).resolve().parent
    sys.path[:] = [entry for entry in sys.path if entry != str(folder)]
    os.environ["ECOSWEEP"] = sys.argv[1]
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
    os.environ.pop("MPLBACKEND", None)  # none is needed, and a notebook's may not be installed here
    if not has_libraries():
        return LACKS_LIBRARIES
    import_package(folder)
    return int(importlib.import_module("ecosweep._command").main(sys.argv[2:]))


if __name__ == "__main__":
    try:
        status = main()
    except Exception:
        sys.excepthook(*sys.exc_info())
        status = 1
    sys.exit(STATUS_BASE + status)
