# Every test runs under ctest. Each file of brzo_tests is a test of its own, so they run in parallel.
brzo_find_headers(BRZO_DOCTEST_INCLUDE doctest/doctest.h doctest doctest-dev)
brzo_find_headers(BRZO_JSON_INCLUDE nlohmann/json.hpp nlohmann-json nlohmann-json3-dev)
find_package(Threads REQUIRED)

# Generators, the shrinker, the comparison with the oracle, and doctest's main().
file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(brzo_test_support STATIC ${support})
brzo_precompile(brzo_test_support)
if(BRZO_JOIN_SOURCES)
  set_target_properties(brzo_test_support PROPERTIES UNITY_BUILD ON)
  # The fuzzer has its own main(), and so must do without what needs doctest.
  set_source_files_properties(support/main.cpp support/check.cpp support/fenced.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()
target_link_libraries(brzo_test_support PUBLIC brzo_internals Threads::Threads)
target_include_directories(brzo_test_support PUBLIC .)
target_include_directories(brzo_test_support SYSTEM PUBLIC ${BRZO_DOCTEST_INCLUDE} ${BRZO_JSON_INCLUDE})
target_compile_definitions(brzo_test_support PUBLIC
  BRZO_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}"
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS DOCTEST_CONFIG_USE_STD_HEADERS)

# The time goes into the library, so optimising the tests would only slow the build.
function(brzo_test_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE brzo_test_support)
  target_compile_options(${name} PRIVATE -O0)
endfunction()
# Tests make many calls only to see them throw.
target_compile_options(brzo_test_support PRIVATE -O1 PUBLIC -Wno-unused-result)

# One test for each source of the program. It fails if the source has no test case.
function(brzo_test_each_file program)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  foreach(source IN LISTS ARGN)
    string(REGEX REPLACE "(_test)?\\.cpp$" "" name ${source})
    add_test(NAME ${name} COMMAND ${program} --source-file=*/${folder}/${source}
                                             --test-suite-exclude=outside)
    set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
  endforeach()
endfunction()

# Setting BRZO_TEST_FILES to a list of globs builds only those files of brzo_tests.
if(NOT BRZO_TEST_FILES)
  set(BRZO_TEST_FILES *.cpp engine/*.cpp)
endif()
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${BRZO_TEST_FILES})
brzo_test_program(brzo_tests ${sources})
brzo_precompile(brzo_tests)
brzo_test_each_file(brzo_tests ${sources})

# A case that reads a file from outside the repository is a test of its own, so that it can be
# reported as skipped. See outside_file.hpp.
function(brzo_test_outside_files name)
  if(NOT ${name}_test.cpp IN_LIST sources)
    return()
  endif()
  foreach(file IN LISTS ARGN)
    add_test(NAME ${name}/${file}
             COMMAND brzo_tests --no-skip --test-suite=outside --test-case=*${file}*)
    set_tests_properties(${name}/${file} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 "
                                                    SKIP_REGULAR_EXPRESSION "skipped, for lack of")
  endforeach()
endfunction()
brzo_test_outside_files(conformance public.jsonl lookaround.jsonl suites.jsonl)
brzo_test_outside_files(unicode GraphemeBreakTest.txt ScriptExtensions.txt)

foreach(folder IN ITEMS peers memory threads statics fuzz command package docs python)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
