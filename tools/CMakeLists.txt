# The brzo command. It sees the library's public headers only.
brzo_find_headers(BRZO_CLI11_INCLUDE CLI/CLI.hpp CLI11 libcli11-dev)
brzo_find_headers(BRZO_JSON_INCLUDE nlohmann/json.hpp nlohmann-json nlohmann-json3-dev)
find_package(Iconv REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS brzo/*.cpp)
add_executable(brzo_command ${sources})
add_executable(brzo::command ALIAS brzo_command)
brzo_precompile(brzo_command)
if(BRZO_JOIN_SOURCES)
  set_target_properties(brzo_command PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 14)
endif()
set_target_properties(brzo_command PROPERTIES
  OUTPUT_NAME brzo EXPORT_NAME command RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
target_link_libraries(brzo_command PRIVATE brzo::brzo Iconv::Iconv)
target_include_directories(brzo_command PRIVATE brzo)
target_include_directories(brzo_command SYSTEM PRIVATE ${BRZO_CLI11_INCLUDE} ${BRZO_JSON_INCLUDE})
# CLI11 compares each new option with all the others. At -O0 that adds milliseconds to every run,
# and past -O1 it only slows the build.
set_source_files_properties(brzo/command_line/command_line.cpp PROPERTIES
  COMPILE_OPTIONS $<IF:$<CONFIG:Release>,-O1,-O0> SKIP_PRECOMPILE_HEADERS ON)

if(NOT BRZO_INSTALL)
  return()
endif()
if(BUILD_SHARED_LIBS)
  file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_property(TARGET brzo_command APPEND PROPERTY INSTALL_RPATH $ORIGIN/${to_library})
endif()
install(TARGETS brzo_command EXPORT brzo-command)
install(EXPORT brzo-command NAMESPACE brzo:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/brzo)
install(FILES brzo/brzo.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES examples/c.rules examples/interpolation.rules
  DESTINATION ${CMAKE_INSTALL_DATADIR}/brzo)
