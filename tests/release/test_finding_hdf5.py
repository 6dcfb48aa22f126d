"""How the build takes an HDF5 that describes itself through CMake files of its own."""

from pathlib import Path

import pytest

from support import PROJECT, execute

CONFIG = """
set({setting})
set(HDF5_VERSION 2.0.0)
set(HDF5_INCLUDE_DIR "${{CMAKE_CURRENT_LIST_DIR}}")
foreach(name hdf5 hdf5_hl)
  add_library(${{name}}-shared SHARED IMPORTED)
  set_target_properties(${{name}}-shared PROPERTIES IMPORTED_CONFIGURATIONS RELEASE
                        IMPORTED_LOCATION_RELEASE "${{CMAKE_CURRENT_LIST_FILE}}")
endforeach()
"""
USER = f"""
cmake_minimum_required(VERSION 3.21)
project(user C)
include("{PROJECT}/cmake/ParallelHdf5.cmake")
get_target_property(type hdf5::hdf5 TYPE)
get_target_property(type hdf5::hdf5_hl TYPE)
"""


@pytest.mark.parametrize(
    ("setting", "is_taken"),
    [
        ("HDF5_PROVIDES_PARALLEL ON", True),
        ("HDF5_ENABLE_PARALLEL ON", True),
        ("HDF5_PROVIDES_PARALLEL OFF", False),
    ],
)
def test_a_parallel_hdf5_is_known_by_either_name(setting, is_taken):
    Path("hdf5-config.cmake").write_text(CONFIG.format(setting=setting))
    Path("CMakeLists.txt").write_text(USER)
    words = ["cmake", "-B", "build", "-DCMAKE_C_COMPILER_WORKS=ON", f"-DHDF5_DIR={Path.cwd()}"]
    done = execute(words, status=0 if is_taken else 1)
    assert ("needs HDF5 built for MPI" in done.stderr) != is_taken
