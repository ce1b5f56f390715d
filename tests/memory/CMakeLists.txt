# A program of its own, because it replaces operator new.
brzo_test_program(brzo_memory_tests heap.cpp allocation_test.cpp limits_test.cpp)
brzo_test_each_file(brzo_memory_tests allocation_test.cpp limits_test.cpp)
string(REGEX MATCH "fsanitize" sanitized "${CMAKE_CXX_FLAGS}")
target_compile_definitions(brzo_memory_tests PRIVATE BRZO_SANITIZED=$<BOOL:${sanitized}>)
