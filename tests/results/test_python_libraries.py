"""The package on file systems and library versions that differ from the usual ones."""

import errno
import sys
from pathlib import Path

import pytest
import xarray as xr
from result_files import package, patchwork

from support import PROJECT, environment, execute

ENOTSUPP = 524  # the kernel's own code, which some Lustre and Cray file systems let out

READ_BY_BOTH_ENGINES = """
import sys, ecosweep
print(int(ecosweep.open("result.h5")["outcome"].sum()))
sys.modules["h5netcdf"] = None
print(int(ecosweep.open("result.h5")["outcome"].sum()))
"""


@pytest.mark.parametrize("cause", [errno.ENOLCK, ENOTSUPP])
def test_a_file_opens_where_there_are_no_locks(cause):
    total = str(int(xr.load_dataset(patchwork())["outcome"].sum()))
    source = f"#include <errno.h>\nint flock(int file, int how) {{ errno = {cause}; return -1; }}"
    execute(["cc", "-shared", "-fPIC", "-xc", "-", "-o", "lockless.so"], input=source)
    settings = {"LD_PRELOAD": Path("lockless.so").absolute(), "HDF5_USE_FILE_LOCKING": None}
    settings = environment(env=settings | {"PYTHONPATH": PROJECT / "scripts"})
    printed = execute([sys.executable, "-c", READ_BY_BOTH_ENGINES], env=settings).stdout
    assert printed.split() == [total, total]


def test_a_diagram_needs_neither_name_of_the_method_that_xarray_renamed(monkeypatch):
    for name in ("to_array", "to_dataarray"):
        monkeypatch.delattr(xr.Dataset, name, raising=False)
    assert package.plot(patchwork(), at={"b": 1}).axes[1].get_ylabel() == "x"
