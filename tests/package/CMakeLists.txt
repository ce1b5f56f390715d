# These build an outside project against brzo, in each way that the manual offers.
if(NOT TARGET brzo_command OR NOT PROJECT_IS_TOP_LEVEL OR CMAKE_CROSSCOMPILING)
  return()
endif()
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

set(environment BRZO_BUILD=${PROJECT_BINARY_DIR} CMAKE=${CMAKE_COMMAND} CPACK=${CMAKE_CPACK_COMMAND}
                CMAKE_GENERATOR=${CMAKE_GENERATOR} CXX=${CMAKE_CXX_COMPILER}
                CXXFLAGS=${CMAKE_CXX_FLAGS})
foreach(way IN ITEMS Installed Fetched Debian Dependencies)
  string(TOLOWER package/${way} name)
  add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B -m unittest --verbose package_test.${way}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS package ENVIRONMENT "${environment}")
endforeach()
# Installing writes a manifest into the build folder.
set_tests_properties(package/installed package/debian PROPERTIES RESOURCE_LOCK install)
set_tests_properties(package/fetched PROPERTIES COST 1000)
