# Installs the library, its headers, the CMake package and brzo.pc. The result may be moved.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/brzo)

install(TARGETS brzo EXPORT brzo-library)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/lib/include/ TYPE INCLUDE)
# Debian looks for the notices under this name.
install(FILES ${PROJECT_SOURCE_DIR}/lib/NOTICES RENAME copyright
        DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/brzo)
install(EXPORT brzo-library NAMESPACE brzo:: DESTINATION ${package_dir})

write_basic_package_version_file(brzo-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/brzo-config.cmake
              ${CMAKE_CURRENT_LIST_DIR}/brzo-generate.cmake
              ${PROJECT_BINARY_DIR}/brzo-config-version.cmake
        DESTINATION ${package_dir})

file(RELATIVE_PATH headers_from_library
     ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(shared_flag "")
if(BUILD_SHARED_LIBS)
  set(shared_flag " -DBRZO_SHARED")
endif()
# The C++ runtime, which a C compiler does not link unasked.
set(runtime_flags ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER runtime_flags INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|c\\+\\+abi|m)$")
list(REMOVE_DUPLICATES runtime_flags)
list(TRANSFORM runtime_flags PREPEND -l)
list(JOIN runtime_flags " " runtime_flags)
configure_file(${CMAKE_CURRENT_LIST_DIR}/brzo.pc.in brzo.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/brzo.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
