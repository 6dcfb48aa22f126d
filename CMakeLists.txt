cmake_minimum_required(VERSION 3.21)
project(ecosweep VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Stability maps of population models")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Embed.cmake)

find_package(MPI REQUIRED COMPONENTS C)
include(cmake/ParallelHdf5.cmake)
find_package(OpenMP REQUIRED COMPONENTS C)
find_package(GSL REQUIRED)
find_package(LAPACK REQUIRED)
find_path(LAPACK_INCLUDE_DIR lapack.h PATH_SUFFIXES openblas lapacke REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
find_package(Iconv REQUIRED)
include(cmake/Sbml.cmake)

# Fused multiply-adds are written out where wanted, so that no compiler's choice changes a result.
add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -ffp-contract=off -fno-math-errno)
option(ECOSWEEP_WERROR "Treat the compiler's warnings as errors" OFF)
if(ECOSWEEP_WERROR)
  add_compile_options(-Werror)
endif()
add_compile_definitions(_GNU_SOURCE ECOSWEEP_VERSION="${PROJECT_VERSION}")

# The evidence is many small functions in many files, called for every segment of steps.
include(CheckIPOSupported)
check_ipo_supported(RESULT has_link_time_optimisation)
if(has_link_time_optimisation AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE ON)
endif()

add_subdirectory(src)
add_subdirectory(scripts)
add_subdirectory(slurm)
include(cmake/Install.cmake)

option(BUILD_TESTING "Build the unit tests, if cmocka is there" ON)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
