# Programs of their own, because they replace operator new.
add_library(brzo_test_heap OBJECT heap.cpp)
target_include_directories(brzo_test_heap PRIVATE ..)

brzo_test_program(brzo_memory_tests allocation_test.cpp limits_test.cpp)
target_link_libraries(brzo_memory_tests PRIVATE brzo_test_heap)
brzo_test_each_file(brzo_memory_tests allocation_test.cpp limits_test.cpp)
string(REGEX MATCH "fsanitize" sanitized "${CMAKE_CXX_FLAGS}")
target_compile_definitions(brzo_memory_tests PRIVATE BRZO_SANITIZED=$<BOOL:${sanitized}>)

enable_language(C)
add_executable(brzo_c_test c_test.c)
set_target_properties(brzo_c_test PROPERTIES C_STANDARD 99 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
target_link_libraries(brzo_c_test PRIVATE brzo::brzo brzo_test_heap)
add_test(NAME c COMMAND brzo_c_test)
