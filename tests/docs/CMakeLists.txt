# The examples of the manual. The C++ ones are built with the tests, from the pages as they stand.
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
set(examples ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/examples.py)

add_custom_command(OUTPUT examples.cpp COMMAND ${examples} extract examples.cpp ${pages}
                   DEPENDS examples.py ${pages} VERBATIM)
add_executable(brzo_examples examples.cpp)
target_link_libraries(brzo_examples PRIVATE brzo::brzo)
target_compile_options(brzo_examples PRIVATE -O0 -UNDEBUG -Wno-unused)
add_test(NAME docs/cpp COMMAND brzo_examples)
set_tests_properties(docs/cpp PROPERTIES LABELS docs)

if(TARGET brzo_command AND NOT CMAKE_CROSSCOMPILING)
  add_test(NAME docs/console COMMAND ${examples} replay $<TARGET_FILE:brzo_command> ${pages})
  set_tests_properties(docs/console PROPERTIES LABELS docs)
endif()
