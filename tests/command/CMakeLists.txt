# These run the built command as a user does. Each file is one test of ctest.
if(NOT TARGET brzo_command)
  return()
endif()
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
foreach(script IN LISTS scripts)
  string(REPLACE _test.py "" name command/${script})
  add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B -m unittest --verbose ${script}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS command TIMEOUT 900
    ENVIRONMENT "BRZO=$<TARGET_FILE:brzo_command>;BRZO_EMULATOR=${emulator}")
endforeach()
