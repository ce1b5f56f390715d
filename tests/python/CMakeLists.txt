# The Python module. A test that lacks a package says so, and is skipped.
if(NOT TARGET brzo_python)
  message(NOTICE "Skipping the tests of the Python module, which need -DBRZO_BUILD_PYTHON=ON")
  return()
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter)

set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/lib/python PYTHONDONTWRITEBYTECODE=1
                CXX=${CMAKE_CXX_COMPILER})
file(GLOB files CONFIGURE_DEPENDS *_test.py)
foreach(file IN LISTS files)
  string(REGEX REPLACE ".*/(.*)_test.py" "python/\\1" name ${file})
  add_test(NAME ${name} COMMAND ${Python_EXECUTABLE} ${file} --verbose)
  set_tests_properties(${name} PROPERTIES LABELS python ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77)
endforeach()
set_tests_properties(python/install PROPERTIES COST 2000)
