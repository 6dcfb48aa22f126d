pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
if(NOT CMOCKA_FOUND)
  message(STATUS "Leaving out the unit tests, which need cmocka")
  return()
endif()

# Each unit/test_*.c is a program; the other files in unit/ are helpers that they share.
file(GLOB unit_helpers CONFIGURE_DEPENDS unit/*.c)
file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
list(FILTER unit_helpers EXCLUDE REGEX "/test_[^/]*$")
foreach(source IN LISTS unit_tests)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}" ${unit_helpers})
  target_link_libraries(${name} PRIVATE ecosweep_core PkgConfig::CMOCKA)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

add_subdirectory(fuzz)
