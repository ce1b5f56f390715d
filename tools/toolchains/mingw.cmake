# Cross-builds for 64-bit Windows with Debian's MinGW, and runs the programs under Wine.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
# So that Wine needs no DLL of the compiler's, and a test's operator new serves the whole program.
set(CMAKE_EXE_LINKER_FLAGS_INIT -static)

# Header-only packages serve any system, but the rest of /usr/include must stay out of sight.
set(CMAKE_INCLUDE_PATH ${CMAKE_BINARY_DIR}/host-headers)
file(MAKE_DIRECTORY ${CMAKE_INCLUDE_PATH})
foreach(package IN ITEMS boost hwy doctest nlohmann)
  file(CREATE_LINK /usr/include/${package} ${CMAKE_INCLUDE_PATH}/${package} SYMBOLIC)
endforeach()
