# A program of its own, so that ThreadSanitizer needs to build nothing else.
brzo_test_program(brzo_thread_tests threads_test.cpp)
add_test(NAME threads COMMAND brzo_thread_tests)
set_tests_properties(threads PROPERTIES LABELS brzo_thread_tests)
