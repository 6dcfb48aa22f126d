# The mathematics builds and is tested without MPI or HDF5, which only these folders use.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS *.c)
file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS store/*.c driver/*.c cli/*.c)
list(REMOVE_ITEM core_sources ${program_sources})
if(NOT sbml_soname)
  list(FILTER core_sources EXCLUDE REGEX "/import/sbml/[^/]*$")
  list(APPEND core_sources import/sbml/sbml.c)
endif()
add_library(ecosweep_core STATIC ${core_sources})
target_include_directories(ecosweep_core PUBLIC .)
target_include_directories(ecosweep_core SYSTEM PRIVATE ${LAPACK_INCLUDE_DIR})
target_link_libraries(ecosweep_core PUBLIC GSL::gsl LAPACK::LAPACK PkgConfig::YAML PkgConfig::XXHASH m
                                           PkgConfig::UTF8PROC Iconv::Iconv ${CMAKE_DL_LIBS})

if(sbml_soname)
  target_include_directories(ecosweep_core SYSTEM PRIVATE ${SBML_INCLUDE_DIR})
  set_source_files_properties(import/sbml/sbml.c import/sbml/library.c PROPERTIES COMPILE_DEFINITIONS
    "ECOSWEEP_SBML_LIBRARY=\"${sbml_folder}/${sbml_soname}\";ECOSWEEP_SBML_SONAME=\"${sbml_soname}\"")
endif()

# Optimising across files pays only on the way from a step to a verdict. Elsewhere it would just be
# done again at every link, for each unit test.
if(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE)
  file(GLOB_RECURSE separate_sources boundary/*.c cli/*.c driver/*.c import/*.c invariant/roots/*.c
       kernel/*.c model/*.c search/*.c store/*.c sweep/*.c trace/*.c)
  list(FILTER separate_sources EXCLUDE REGEX "/(kernel/(kernel|lane_block)|model/evaluator/program)\\.c$")
  set_source_files_properties(${separate_sources} PROPERTIES COMPILE_OPTIONS -fno-lto)
endif()

file(GLOB model_files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/configs/models/*.yaml")
ecosweep_embed(ecosweep_core builtin_models ${model_files})

file(GLOB stepper_files CONFIGURE_DEPENDS kernel/stepper/*)
ecosweep_embed(ecosweep_core stepper_files ${stepper_files})

add_executable(ecosweep ${program_sources})
ecosweep_embed(ecosweep palette_file "${PROJECT_SOURCE_DIR}/scripts/ecosweep/palette.txt")
target_link_libraries(ecosweep PRIVATE ecosweep_core hdf5::hdf5 hdf5::hdf5_hl MPI::MPI_C
                                       OpenMP::OpenMP_C)
set_target_properties(ecosweep PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
