# `ecosweep check` names the batch script, which it finds relative to the program.
include(GNUInstallDirs)
set(from_bin "${CMAKE_INSTALL_FULL_DATADIR}/ecosweep/slurm")
cmake_path(RELATIVE_PATH from_bin BASE_DIRECTORY "${CMAKE_INSTALL_FULL_BINDIR}")
target_compile_definitions(ecosweep PRIVATE ECOSWEEP_SLURM_FROM_BIN="${from_bin}")

file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/sweep.sbatch"
     "${CMAKE_CURRENT_BINARY_DIR}/sweep.sbatch" SYMBOLIC)

install(PROGRAMS sweep.sbatch array.sbatch DESTINATION "${CMAKE_INSTALL_DATADIR}/ecosweep/slurm")
