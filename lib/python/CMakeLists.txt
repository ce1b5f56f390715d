# The Python package. pip builds it by pyproject.toml. Any other build leaves a package that can be
# imported in this folder of the build.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_folder OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind 2.0 CONFIG QUIET HINTS ${nanobind_folder})
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "brzo's Python module needs nanobind 2, which ${Python_EXECUTABLE} lacks. "
                      "Install it with pip, or from conda-forge.")
endif()

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(brzo_python NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${sources})
# nanobind's own sources are not ours to warn of.
target_compile_options(nanobind-static PRIVATE $<$<BOOL:${gnu_flags}>:-w>)
target_link_libraries(brzo_python PRIVATE brzo_internals)
target_include_directories(brzo_python SYSTEM PRIVATE ${Python_INCLUDE_DIRS})
# Without this, the headers of Python 3.13 find no atomics in clang 16.
foreach(target IN ITEMS brzo_python nanobind-static)
  target_compile_definitions(${target} PRIVATE $<$<BOOL:${gnu_flags}>:_Py_USE_GCC_BUILTIN_ATOMICS=1>)
endforeach()
set_target_properties(brzo_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY brzo
                                             UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

if(SKBUILD)
  install(TARGETS brzo_python LIBRARY DESTINATION brzo)
  install(FILES ${PROJECT_SOURCE_DIR}/lib/NOTICES DESTINATION brzo)
else()
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} brzo/*.py brzo/*.pyi brzo/py.typed)
  foreach(file IN LISTS files)
    configure_file(${file} ${file} COPYONLY)
  endforeach()
endif()
