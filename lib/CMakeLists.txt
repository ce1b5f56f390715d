# The library. Boost.Container and Highway are used as headers only, and stay private.
brzo_find_headers(BRZO_BOOST_INCLUDE boost/container/small_vector.hpp Boost libboost-dev)
brzo_find_headers(BRZO_HIGHWAY_INCLUDE hwy/highway.h Highway libhwy-dev)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER sources EXCLUDE REGEX /scan/vector/)
add_library(brzo ${sources})
add_library(brzo::brzo ALIAS brzo)
brzo_precompile(brzo <boost/container/small_vector.hpp>)
# The checks save more time by compiling several files at once: the first of each folder, the second
# of each, and so on. Files of one folder share a namespace, so their private names would clash.
if(BRZO_JOIN_SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} files_in_folder)
    math(EXPR ${files_in_folder} "${${files_in_folder}} + 1")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${${files_in_folder}})
  endforeach()
  set_target_properties(brzo PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endif()
# Symbols are hidden but for those that a shared library marks with BRZO_API.
set(object_properties POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                      VISIBILITY_INLINES_HIDDEN ON)
set_target_properties(brzo PROPERTIES ${object_properties})
target_compile_features(brzo PUBLIC cxx_std_20)
if(gnu_flags)
  # Where an indirect jump's history is not kept, as under some hypervisors, one costs 25 cycles.
  # A vector load of two words that were just stored apart costs half as much.
  set(speed_flags -fno-jump-tables -fno-tree-slp-vectorize)
  target_compile_options(brzo PRIVATE ${speed_flags})
endif()
target_include_directories(brzo
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE src)
target_include_directories(brzo SYSTEM PRIVATE ${BRZO_BOOST_INCLUDE} ${BRZO_HIGHWAY_INCLUDE})

if(BUILD_SHARED_LIBS)
  # The C++ headers have inline code, so a minor release may change what a program links to.
  set_target_properties(brzo PROPERTIES VERSION ${PROJECT_VERSION} DEFINE_SYMBOL BRZO_BUILDING
                        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_compile_definitions(brzo PUBLIC BRZO_SHARED)
  if(gnu_flags AND CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
    set(exports ${CMAKE_CURRENT_SOURCE_DIR}/cmake/exports.map)
    target_compile_options(brzo PRIVATE -fno-semantic-interposition)
    target_link_options(brzo PRIVATE LINKER:--version-script=${exports} LINKER:-Bsymbolic-functions)
    set_target_properties(brzo PROPERTIES LINK_DEPENDS ${exports})
  endif()
endif()

# g++ leaves the standard library's templates visible, even over hidden enumerations.
if(NOT BUILD_SHARED_LIBS AND gnu_flags AND CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
  set(hiding_flag " -Wl,--exclude-libs,libbrzo.a" PARENT_SCOPE)
  target_link_options(brzo INTERFACE LINKER:--exclude-libs,libbrzo.a)
endif()

# The vector kernels, once for each instruction set. The library picks among them at run time.
function(brzo_kernels name)
  add_library(brzo_${name} OBJECT src/scan/vector/kernels.cpp)
  set_target_properties(brzo_${name} PROPERTIES ${object_properties}
                                                INTERPROCEDURAL_OPTIMIZATION OFF)
  target_compile_features(brzo_${name} PRIVATE cxx_std_20)
  # Highway's own assertions would need its library.
  target_compile_definitions(brzo_${name} PRIVATE BRZO_KERNELS=${name}_kernels HWY_IS_DEBUG_BUILD=0)
  target_compile_options(brzo_${name} PRIVATE ${ARGN} ${speed_flags})
  target_include_directories(brzo_${name} PRIVATE src)
  target_include_directories(brzo_${name} SYSTEM PRIVATE ${BRZO_HIGHWAY_INCLUDE})
  target_sources(brzo PRIVATE $<TARGET_OBJECTS:brzo_${name}>)
endfunction()

# One list of processor features gives both the compiler's flags and, as the macro
# BRZO_<NAME>_FEATURES, what scan/instruction_set.cpp asks of the processor.
function(brzo_x86_kernels name)
  list(TRANSFORM ARGN PREPEND -m OUTPUT_VARIABLE flags)
  if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # There GCC stores wide vectors on a stack that it has not aligned for them.
    list(APPEND flags -Wa,-muse-unaligned-vector-move)
  endif()
  brzo_kernels(${name} -DHWY_COMPILE_ONLY_STATIC -DHWY_DISABLE_PCLMUL_AES ${flags})
  string(TOUPPER BRZO_${name}_FEATURES macro)
  list(JOIN ARGN "," features)
  string(REPLACE "." "_" features ${features})
  set_property(SOURCE src/scan/instruction_set.cpp APPEND PROPERTY
               COMPILE_DEFINITIONS ${macro}=${features})
endfunction()

brzo_kernels(portable -DHWY_COMPILE_ONLY_SCALAR)
if(NOT gnu_flags)
  message(STATUS "brzo has only its portable kernels with this compiler")
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  # Each list holds all that any release of Highway names for that target.
  set(ssse3 sse3 ssse3)
  set(avx2 ${ssse3} sse4.1 sse4.2 popcnt avx avx2 bmi bmi2 fma f16c)
  brzo_x86_kernels(ssse3 ${ssse3})
  brzo_x86_kernels(avx2 ${avx2})
  brzo_x86_kernels(avx512 ${avx2} avx512f avx512cd avx512bw avx512dq avx512vl)
  target_compile_definitions(brzo PRIVATE BRZO_X86_KERNELS)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64|ARM64)$")
  # Highway marks its functions +crypto, and ours must match. No such instruction is used.
  brzo_kernels(neon -DHWY_COMPILE_ONLY_STATIC -march=armv8-a+crypto)
  target_compile_definitions(brzo PRIVATE BRZO_ARM_KERNELS)
endif()

# For tests and benchmarks that look inside.
add_library(brzo_internals INTERFACE)
if(BUILD_SHARED_LIBS)
  get_target_property(kernel_objects brzo SOURCES)
  list(FILTER kernel_objects INCLUDE REGEX TARGET_OBJECTS)
  add_library(brzo_archive STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:brzo> ${kernel_objects})
  set_target_properties(brzo_archive PROPERTIES LINKER_LANGUAGE CXX)
  target_include_directories(brzo_archive INTERFACE include)
  target_link_libraries(brzo_internals INTERFACE brzo_archive)
else()
  target_link_libraries(brzo_internals INTERFACE brzo)
endif()
target_include_directories(brzo_internals INTERFACE src)
target_include_directories(brzo_internals SYSTEM INTERFACE ${BRZO_BOOST_INCLUDE})
