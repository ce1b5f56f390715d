# brzo_bench, which holds every benchmark. A peer that is not installed is left out.
find_package(benchmark QUIET)
find_path(BRZO_JSON_INCLUDE nlohmann/json.hpp)
if(NOT benchmark_FOUND OR NOT BRZO_JSON_INCLUDE)
  message(WARNING "Skipping the benchmarks: they need Google Benchmark and nlohmann-json.")
  return()
endif()
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "_test\\.cpp$")
add_executable(brzo_bench ${sources})
brzo_precompile(brzo_bench)
target_link_libraries(brzo_bench PRIVATE brzo_internals benchmark::benchmark Threads::Threads)
target_include_directories(brzo_bench PRIVATE .)
target_include_directories(brzo_bench SYSTEM PRIVATE ${BRZO_JSON_INCLUDE})
target_compile_definitions(brzo_bench PRIVATE
  BRZO_SOURCE_DIR="${PROJECT_SOURCE_DIR}" BRZO_COMPILER="${CMAKE_CXX_COMPILER}")
if(TARGET brzo_command)
  target_compile_definitions(brzo_bench PRIVATE BRZO_COMMAND="$<TARGET_FILE:brzo_command>")
else()
  target_compile_definitions(brzo_bench PRIVATE BRZO_COMMAND="")
endif()

function(brzo_bench_peer name header library)
  find_path(BRZO_${name}_INCLUDE ${header})
  find_library(BRZO_${name}_LIBRARY ${library})
  if(BRZO_${name}_INCLUDE AND BRZO_${name}_LIBRARY)
    target_include_directories(brzo_bench SYSTEM PRIVATE ${BRZO_${name}_INCLUDE})
    target_link_libraries(brzo_bench PRIVATE ${BRZO_${name}_LIBRARY})
    target_compile_definitions(brzo_bench PRIVATE BRZO_HAVE_${name})
  endif()
endfunction()
brzo_bench_peer(RE2 re2/re2.h re2)
brzo_bench_peer(PCRE2 pcre2.h pcre2-8)
brzo_bench_peer(HYPERSCAN hs/hs.h hs)
brzo_bench_peer(ONIGURUMA oniguruma.h onig)

find_program(BRZO_RE2C re2c)
find_program(BRZO_FLEX flex)
if(BRZO_RE2C AND BRZO_FLEX AND TARGET brzo_command)
  set(scanner ${CMAKE_CURRENT_SOURCE_DIR}/use/c_scanner)
  add_custom_command(OUTPUT by_re2c.cpp DEPENDS ${scanner}.re
    COMMAND ${BRZO_RE2C} --bit-vectors -o by_re2c.cpp ${scanner}.re)
  add_custom_command(OUTPUT by_flex.cpp DEPENDS ${scanner}.l
    COMMAND ${BRZO_FLEX} -o by_flex.cpp ${scanner}.l)
  # The linter reads our sources before anything is built, so one that needs a generated header is a template.
  configure_file(${scanner}.cpp.in by_generated_c.cpp COPYONLY)
  brzo_generate_c(brzo_bench c_rules RULES ../tools/examples/c.rules)
  foreach(generator IN ITEMS re2c flex generated_c)
    target_sources(brzo_bench PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/by_${generator}.cpp)
  endforeach()
  set_property(SOURCE ${CMAKE_CURRENT_BINARY_DIR}/by_flex.cpp PROPERTY COMPILE_OPTIONS -w)
  target_compile_definitions(brzo_bench PRIVATE BRZO_HAVE_SCANNERS)
endif()

# Nothing in these files is timed, so optimising them would only slow the build.
set_source_files_properties(
  main.cpp settings.cpp race/race.cpp race/workload.cpp support/chart.cpp support/report.cpp
  race/chosen_engines.cpp collections/collection.cpp collections/collections.cpp
  collections/census.cpp support/json_lines.cpp
  support/source.cpp support/summary.cpp
  support/process.cpp growth/limits.cpp growth/states.cpp use/grep.cpp use/include.cpp
  use/lists.cpp
  PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

if(BRZO_BUILD_TESTS)
  add_subdirectory(tests)
endif()
