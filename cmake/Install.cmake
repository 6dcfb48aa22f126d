# What `cmake --install` and CPack lay down, beside what scripts/ and slurm/ add. The program finds
# its files by relative paths, so the tree can be moved.
include(GNUInstallDirs)

# Libraries from environment modules are then found without those modules loaded.
set_target_properties(ecosweep PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS ecosweep)

install(DIRECTORY configs DESTINATION "${CMAKE_INSTALL_DATADIR}/ecosweep")
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(FILES scripts/completion.bash RENAME ecosweep
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

add_custom_command(OUTPUT ecosweep.1 COMMAND ecosweep --man-page > ecosweep.1 DEPENDS ecosweep)
add_custom_target(man_page ALL DEPENDS ecosweep.1)
install(FILES "${PROJECT_BINARY_DIR}/ecosweep.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")

set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The ecosweep project")
set(CPACK_PACKAGE_DESCRIPTION
    "Takes a population model as equations, and a grid of parameters and starts,
and finds the long-run outcome at every point, on one machine or under Slurm.")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Each model is compiled when it is first run.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, gcc | clang, libc6-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "python3-xarray, python3-h5netcdf, python3-matplotlib, python3-pandas, libsbml5")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, slurm-client")

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME "ecosweep-${PROJECT_VERSION}")
set(CPACK_SOURCE_IGNORE_FILES "/\\.git(/|$)" "/__pycache__/" "/\\.[a-z]+_cache/" "\\.egg-info/")
foreach(folder IN ITEMS "${PROJECT_SOURCE_DIR}/build" "${PROJECT_BINARY_DIR}")
  string(REGEX REPLACE "[][+.*?^$()|]" "\\\\\\0" pattern "${folder}")
  list(APPEND CPACK_SOURCE_IGNORE_FILES "^${pattern}/")
endforeach()
include(CPack)
