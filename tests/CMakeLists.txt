pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
if(NOT CMOCKA_FOUND)
  message(STATUS "Leaving out the unit tests, which need cmocka")
  return()
endif()

# Each unit/test_*.c is a program; the other files in unit/ are helpers that they share.
file(GLOB unit_helpers CONFIGURE_DEPENDS unit/*.c)
file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
list(FILTER unit_helpers EXCLUDE REGEX "/test_[^/]*$")
add_library(unit_helpers STATIC ${unit_helpers})
target_link_libraries(unit_helpers PUBLIC ecosweep_core PkgConfig::CMOCKA)
foreach(source IN LISTS unit_tests)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE unit_helpers)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

# A whole-run test compiles this for itself. It is here so that warnings and the linter see it too.
add_library(faulty_libraries OBJECT run/faulty_libraries.c)
target_link_libraries(faulty_libraries PRIVATE MPI::MPI_C)

add_subdirectory(fuzz)
