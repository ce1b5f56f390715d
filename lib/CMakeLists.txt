# The library. Boost.Container and Highway are used as headers only, and stay private.
brzo_find_headers(BRZO_BOOST_INCLUDE boost/container/small_vector.hpp Boost libboost-dev)
brzo_find_headers(BRZO_HIGHWAY_INCLUDE hwy/highway.h Highway libhwy-dev)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER sources EXCLUDE REGEX /scan/vector/)
add_library(brzo STATIC ${sources})
add_library(brzo::brzo ALIAS brzo)
set_target_properties(brzo PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(brzo PUBLIC cxx_std_20)
target_compile_options(brzo PRIVATE -fno-semantic-interposition)
target_include_directories(brzo
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE src)
target_include_directories(brzo SYSTEM PRIVATE ${BRZO_BOOST_INCLUDE} ${BRZO_HIGHWAY_INCLUDE})

# The vector kernels, once for each instruction set. The library picks among them at run time.
function(brzo_kernels name)
  add_library(brzo_${name} OBJECT src/scan/vector/kernels.cpp)
  set_target_properties(brzo_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON
                                                INTERPROCEDURAL_OPTIMIZATION OFF)
  target_compile_features(brzo_${name} PRIVATE cxx_std_20)
  # Highway's own assertions would need its library.
  target_compile_definitions(brzo_${name} PRIVATE BRZO_KERNELS=${name}_kernels HWY_IS_DEBUG_BUILD=0)
  target_compile_options(brzo_${name} PRIVATE ${ARGN})
  target_include_directories(brzo_${name} PRIVATE src)
  target_include_directories(brzo_${name} SYSTEM PRIVATE ${BRZO_HIGHWAY_INCLUDE})
  target_sources(brzo PRIVATE $<TARGET_OBJECTS:brzo_${name}>)
endfunction()

brzo_kernels(portable -DHWY_COMPILE_ONLY_SCALAR)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  set(avx2 -DHWY_COMPILE_ONLY_STATIC -DHWY_DISABLE_PCLMUL_AES -mavx2 -mpopcnt -mbmi -mbmi2 -mfma -mf16c)
  brzo_kernels(ssse3 -DHWY_COMPILE_ONLY_STATIC -mssse3)
  brzo_kernels(avx2 ${avx2})
  brzo_kernels(avx512 ${avx2} -mavx512f -mavx512bw -mavx512dq -mavx512vl)
  target_compile_definitions(brzo PRIVATE BRZO_X86_KERNELS)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64|ARM64)$")
  # Highway marks its functions +crypto, and ours must match. No such instruction is used.
  brzo_kernels(neon -DHWY_COMPILE_ONLY_STATIC -march=armv8-a+crypto)
  target_compile_definitions(brzo PRIVATE BRZO_ARM_KERNELS)
endif()

# For tests and benchmarks that look inside.
add_library(brzo_internals INTERFACE)
target_link_libraries(brzo_internals INTERFACE brzo)
target_include_directories(brzo_internals INTERFACE src)
target_include_directories(brzo_internals SYSTEM INTERFACE ${BRZO_BOOST_INCLUDE})
