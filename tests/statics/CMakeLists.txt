# A program of its own, because it works before main() starts and after it ends.
add_executable(brzo_statics_test statics_test.cpp)
target_link_libraries(brzo_statics_test PRIVATE brzo::brzo Threads::Threads)
target_compile_options(brzo_statics_test PRIVATE -O0)
add_test(NAME statics/order COMMAND brzo_statics_test)

# No static or thread-local object of the library has a destructor to run.
add_test(NAME statics/symbols COMMAND ${CMAKE_NM} $<TARGET_FILE:brzo>)
set_tests_properties(statics/symbols PROPERTIES FAIL_REGULAR_EXPRESSION "__cxa_(thread_)?atexit")
