# The differential test. It is left out where the peers are not installed, as in a cross build.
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
