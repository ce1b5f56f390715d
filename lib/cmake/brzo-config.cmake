# What find_package(brzo) reads. It gives the library brzo::brzo, the function brzo_generate_c and,
# if the command was installed, the executable brzo::command.
include("${CMAKE_CURRENT_LIST_DIR}/brzo-library.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/brzo-command.cmake" OPTIONAL)
include("${CMAKE_CURRENT_LIST_DIR}/brzo-generate.cmake")
