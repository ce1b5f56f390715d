# An outside project. It fetches brzo if BRZO_URL is set, and otherwise finds an install.
cmake_minimum_required(VERSION 3.21)
project(user C CXX)

if(BRZO_URL)
  include(FetchContent)
  FetchContent_Declare(brzo GIT_REPOSITORY ${BRZO_URL} GIT_TAG main)
  FetchContent_MakeAvailable(brzo)
else()
  find_package(brzo 1 REQUIRED)
endif()

add_library(words SHARED words.cpp)
target_link_libraries(words PRIVATE brzo::brzo)

add_executable(user main.c)
target_link_libraries(user PRIVATE words)
set(DIGITS 2 CACHE STRING "How many digits a code has")
brzo_generate_c(user code "[a-z][0-9]{${DIGITS}}" IGNORE_CASE)
brzo_generate_c(user awkward [=[;\[\$<a>"\$\(b\)'#é \\]=])
brzo_generate_c(user keyword TIMEOUT)
brzo_generate_c(user other_keyword RULES IGNORE_CASE)
brzo_generate_c(user sums RULES sums.rules IGNORE_CASE)
brzo_generate_c(user high [=[..&~(ab)]=] SYNTAX boolean BYTES TABLE_BYTES 1M)
