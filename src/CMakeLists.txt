function(ecosweep_sources result)
  list(TRANSFORM ARGN APPEND "/*.c" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# The mathematics builds and is tested without MPI or HDF5.
ecosweep_sources(core_sources base model sweep kernel kernel/stepper solve classify pool)
add_library(ecosweep_core STATIC ${core_sources})
target_include_directories(ecosweep_core PUBLIC .)
target_link_libraries(ecosweep_core PUBLIC GSL::gsl PkgConfig::YAML PkgConfig::XXHASH m
                                           PkgConfig::UTF8PROC ${CSV_LIBRARY} ${CMAKE_DL_LIBS})
target_include_directories(ecosweep_core SYSTEM PRIVATE ${CSV_INCLUDE_DIR})

file(GLOB model_files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/configs/models/*.yaml")
ecosweep_embed(ecosweep_core builtin_models ${model_files})

file(GLOB stepper_files CONFIGURE_DEPENDS kernel/stepper/*)
ecosweep_embed(ecosweep_core stepper_files ${stepper_files})

ecosweep_sources(program_sources store driver cli)
add_executable(ecosweep ${program_sources})
ecosweep_embed(ecosweep palette_file "${PROJECT_SOURCE_DIR}/scripts/ecosweep/palette.txt")
target_link_libraries(ecosweep PRIVATE ecosweep_core hdf5::hdf5 hdf5::hdf5_hl MPI::MPI_C
                                       OpenMP::OpenMP_C)
set_target_properties(ecosweep PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
