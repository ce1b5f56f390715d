# The libFuzzer program, which tools/fuzz builds. Other builds compile it without linking it.
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(brzo_fuzz entry.cpp)
  target_link_options(brzo_fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(brzo_fuzz OBJECT entry.cpp)
endif()
target_link_libraries(brzo_fuzz PRIVATE brzo_test_support)
