# Finds HDF5 built for MPI, also beside a serial one.
set(HDF5_PREFER_PARALLEL ON)

# HDF5's compiler wrapper fails CMake's trial if the build folder has a space in its name. CMake
# then searches by itself, and the wrapper can still tell it where.
find_program(HDF5_WRAPPER h5pcc HINTS ${HDF5_ROOT} ENV HDF5_ROOT PATH_SUFFIXES bin)
if(HDF5_WRAPPER AND PROJECT_BINARY_DIR MATCHES "[^-+_./A-Za-z0-9]")
  execute_process(COMMAND "${HDF5_WRAPPER}" -show OUTPUT_VARIABLE line)
  string(REGEX MATCHALL " -[IL][^ \n]+" folders "${line}")
  list(TRANSFORM folders REPLACE "^ -[IL]" "")
  list(PREPEND CMAKE_INCLUDE_PATH ${folders})
  list(PREPEND CMAKE_LIBRARY_PATH ${folders})
  unset(HDF5_IS_PARALLEL CACHE)
endif()

find_package(HDF5 REQUIRED COMPONENTS C HL)

# HDF5's own CMake files have another name for this from version 2, which CMake may not know.
if(NOT HDF5_IS_PARALLEL AND NOT HDF5_PROVIDES_PARALLEL)
  message(FATAL_ERROR "ecosweep needs HDF5 built for MPI (on Debian: libhdf5-openmpi-dev)")
endif()
