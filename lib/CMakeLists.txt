# The library. Boost.Container and Highway are used as headers only, and stay private.
find_path(BRZO_BOOST_INCLUDE boost/container/small_vector.hpp REQUIRED)
find_path(BRZO_HIGHWAY_INCLUDE hwy/highway.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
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

# For tests and benchmarks that look inside.
add_library(brzo_internals INTERFACE)
target_link_libraries(brzo_internals INTERFACE brzo)
target_include_directories(brzo_internals INTERFACE src)
target_include_directories(brzo_internals SYSTEM INTERFACE ${BRZO_BOOST_INCLUDE})
