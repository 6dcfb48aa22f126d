# SBML files are read through libSBML, if it is there. The program loads it only when it meets such
# a file, so the build needs its headers and its name, and does not link it.
option(ECOSWEEP_SBML "Read SBML files, if libSBML is found" ON)
if(ECOSWEEP_SBML)
  pkg_check_modules(SBML_HINT QUIET libsbml)
  find_path(SBML_INCLUDE_DIR sbml/SBMLTypes.h HINTS ${SBML_HINT_INCLUDE_DIRS})
  find_library(SBML_LIBRARY sbml HINTS ${SBML_HINT_LIBRARY_DIRS})
endif()

# The name that a linked program would ask for, such as libsbml.so.5.
set(sbml_soname "")
if(ECOSWEEP_SBML AND SBML_INCLUDE_DIR AND SBML_LIBRARY)
  file(STRINGS "${SBML_LIBRARY}" sbml_soname REGEX "^libsbml\\.so[.0-9]*$" LIMIT_COUNT 1)
endif()

if(sbml_soname)
  get_filename_component(sbml_folder "${SBML_LIBRARY}" DIRECTORY)
  message(STATUS "SBML files will be read through ${sbml_folder}/${sbml_soname}")
else()
  message(STATUS "Leaving out SBML files, which need a shared libSBML")
endif()
