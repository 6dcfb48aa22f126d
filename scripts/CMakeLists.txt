# The Python package that `ecosweep plot` hands over to. The program finds it by a relative path.
if(SKBUILD)
  # Under pip, a wheel's data folder becomes the prefix of the environment that it is installed in.
  set(CMAKE_INSTALL_BINDIR "${SKBUILD_DATA_DIR}/bin" CACHE PATH "" FORCE)
  set(CMAKE_INSTALL_DATAROOTDIR "${SKBUILD_DATA_DIR}/share" CACHE PATH "" FORCE)
  set(ECOSWEEP_INSTALL_PYTHONDIR "${SKBUILD_PLATLIB_DIR}" CACHE STRING "" FORCE)
endif()
include(GNUInstallDirs)

set(ECOSWEEP_INSTALL_PYTHONDIR "lib/python3/dist-packages"
    CACHE STRING "Where the Python package is installed, relative to the prefix")

cmake_path(ABSOLUTE_PATH ECOSWEEP_INSTALL_PYTHONDIR BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}"
           OUTPUT_VARIABLE from_bin)
cmake_path(RELATIVE_PATH from_bin BASE_DIRECTORY "${CMAKE_INSTALL_FULL_BINDIR}")
set_source_files_properties(../src/cli/python.c TARGET_DIRECTORY ecosweep
                            PROPERTIES COMPILE_DEFINITIONS ECOSWEEP_PYTHON_FROM_BIN="${from_bin}")

file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/python")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/ecosweep" "${PROJECT_BINARY_DIR}/python/ecosweep"
     SYMBOLIC)

install(DIRECTORY ecosweep DESTINATION "${ECOSWEEP_INSTALL_PYTHONDIR}"
        PATTERN __pycache__ EXCLUDE)
