# brzo_find_headers(VARIABLE HEADER NAME DEBIAN_PACKAGE) sets VARIABLE to the include folder of a
# library that is used as headers only, or stops and says what to install.
function(brzo_find_headers variable header name debian_package)
  find_path(${variable} ${header} DOC "The folder that holds ${header}")
  if(NOT EXISTS "${${variable}}/${header}")
    message(FATAL_ERROR "brzo needs ${name}, but ${header} was not found. Install it (on Debian, "
                        "${debian_package}), or set ${variable} to its include folder.")
  endif()
endfunction()
