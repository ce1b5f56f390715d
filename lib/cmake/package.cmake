# `cpack` in the build folder makes one .deb of all that `cmake --install` gives.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The brzo project" CACHE STRING "The maintainer that a package names")
set(CPACK_PACKAGE_DESCRIPTION
    "A C++20 library and a command that search in linear time, compare the\nlanguages of patterns, and print automata as tables, graphs or C.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ${BRZO_BUILD_TOOLS})
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/compress-manual.cmake)
include(CPack)
