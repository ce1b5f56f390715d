# What find_package(brzo) reads. It gives the library brzo::brzo, the function brzo_generate_c and,
# if the command was installed, the executable brzo::command.
include("${CMAKE_CURRENT_LIST_DIR}/brzo-library.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/brzo-command.cmake" OPTIONAL)
include("${CMAKE_CURRENT_LIST_DIR}/brzo-generate.cmake")

# A component is the name of one of those targets.
foreach(brzo_component IN LISTS brzo_FIND_COMPONENTS)
  if(TARGET brzo::${brzo_component})
    set(brzo_${brzo_component}_FOUND TRUE)
  else()
    set(brzo_${brzo_component}_FOUND FALSE)
    if(brzo_FIND_REQUIRED_${brzo_component})
      set(brzo_FOUND FALSE)
      string(CONCAT brzo_NOT_FOUND_MESSAGE "this brzo has no component \"${brzo_component}\"; "
             "there is \"brzo\", the library, and \"command\" if that was installed")
    endif()
  endif()
endforeach()
unset(brzo_component)
