# The dialects, against the engines that they are named for. tools/check installs those.
brzo_test_program(brzo_check_answers check_answers.cpp)
set(BRZO_PEER_PYTHON python3 CACHE STRING "A Python 3.13, with PCRE2 and Oniguruma in its prefix")
function(brzo_dialect_test name)
  if(CMAKE_CROSSCOMPILING)
    return()
  endif()
  add_test(NAME dialects/${name}
           COMMAND ${BRZO_PEER_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/dialects_test.py
                   $<TARGET_FILE:brzo_check_answers> ${ARGN})
  set_tests_properties(dialects/${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()
foreach(syntax IN ITEMS pcre2 python oniguruma)
  brzo_dialect_test(${syntax} ${syntax} random classes)
endforeach()
brzo_dialect_test(crs pcre2 crs spamassassin)
brzo_dialect_test(pygments python pygments)
brzo_dialect_test(textmate oniguruma textmate)

# The perl syntax, against PCRE2 and RE2. It is left out where the peers are not installed, as in a cross build.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND AND CMAKE_SYSTEM_PROCESSOR STREQUAL CMAKE_HOST_SYSTEM_PROCESSOR)
  pkg_check_modules(BRZO_TEST_PEERS QUIET IMPORTED_TARGET libpcre2-8 re2)
endif()
if(NOT BRZO_TEST_PEERS_FOUND)
  message(NOTICE "Skipping the differential test, which needs pkg-config, PCRE2 and RE2")
  return()
endif()

brzo_test_program(brzo_peer_tests peers_test.cpp)
target_link_libraries(brzo_peer_tests PRIVATE PkgConfig::BRZO_TEST_PEERS)
add_test(NAME peers COMMAND brzo_peer_tests)
