# brzo_generate_c(<target> <name> <pattern> | RULES <file>
#                 [SYNTAX <syntax>] [IGNORE_CASE] [BYTES] [TABLE_BYTES <size>])
#
# Lets the sources of <target> include <name>.h, which the build writes with `brzo dump --format c`.
# It runs the program that BRZO_COMMAND names, else brzo::command, else the brzo on the PATH.
cmake_policy(VERSION 3.21)

function(brzo_generate_c target name pattern)
  cmake_parse_arguments(PARSE_ARGV 3 given "IGNORE_CASE;BYTES" "SYNTAX;TABLE_BYTES" "")
  # With no file after it, RULES is a pattern.
  set(rules "")
  if(pattern STREQUAL "RULES" AND DEFINED given_UNPARSED_ARGUMENTS)
    list(POP_FRONT given_UNPARSED_ARGUMENTS rules)
    cmake_path(ABSOLUTE_PATH rules)
    set(pattern "")
  endif()
  if(NOT "${given_UNPARSED_ARGUMENTS}" STREQUAL "" OR DEFINED given_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "brzo_generate_c: an argument is unknown or lacks its value: "
            "${given_UNPARSED_ARGUMENTS} ${given_KEYWORDS_MISSING_VALUES}\n"
            "Write the pattern as one bracket argument, as in [=[a;b]=].")
  endif()
  if(NOT name MATCHES "^[A-Za-z_][A-Za-z0-9_]*$")
    message(FATAL_ERROR "brzo_generate_c: the name \"${name}\" is not a C identifier")
  endif()

  set(flags --name=${name})
  if(DEFINED given_SYNTAX)
    list(APPEND flags --syntax=${given_SYNTAX})
  endif()
  if(DEFINED given_TABLE_BYTES)
    list(APPEND flags --table-bytes=${given_TABLE_BYTES})
  endif()
  if(given_IGNORE_CASE)
    list(APPEND flags --ignore-case)
  endif()
  if(given_BYTES)
    list(APPEND flags --bytes)
  endif()

  if(NOT BRZO_COMMAND AND TARGET brzo::command AND NOT CMAKE_CROSSCOMPILING)
    set(command $<TARGET_FILE:brzo::command>)
  else()
    find_program(BRZO_COMMAND brzo DOC "The brzo command that generates C headers")
    if(NOT BRZO_COMMAND)
      message(FATAL_ERROR "brzo_generate_c needs a brzo command that runs on this machine: set "
              "BRZO_COMMAND to its path or, where brzo is a subproject, turn BRZO_BUILD_TOOLS on")
    endif()
    set(command ${BRZO_COMMAND})
  endif()

  # In hexadecimal, a pattern passes through CMake, the build tool and the shell unchanged.
  string(HEX "${pattern}" hex)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/brzo_generated/${target})
  add_custom_command(OUTPUT ${folder}/${name}.h
    COMMAND ${CMAKE_COMMAND} -Dcommand=${command} "-Dflags=${flags}" -Dhex=${hex}
            "-Drules=${rules}" -Dheader=${folder}/${name}.h -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${command} ${rules}
    COMMENT "Generating ${name}.h with brzo"
    VERBATIM)
  # A target of its own serves a <target> that was made in another folder too.
  add_custom_target(brzo_generate.${target}.${name} DEPENDS ${folder}/${name}.h)
  add_dependencies(${target} brzo_generate.${target}.${name})
  target_include_directories(${target} PRIVATE ${folder})
endfunction()

# The build runs this file as a script, to write one header.
if(CMAKE_SCRIPT_MODE_FILE STREQUAL CMAKE_CURRENT_LIST_FILE)
  set(pattern "")
  string(REGEX MATCHALL ".." bytes "${hex}")
  foreach(byte IN LISTS bytes)
    math(EXPR code "0x${byte}")
    string(ASCII ${code} character)
    string(APPEND pattern "${character}")
  endforeach()
  # execute_process would take a pattern such as TIMEOUT for a keyword of its own.
  if(pattern MATCHES "^[A-Z_]+$")
    set(pattern "(${pattern})")
  endif()
  if(rules STREQUAL "")
    execute_process(COMMAND ${command} dump --format=c ${flags} -- "${pattern}"
                    OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  else()
    execute_process(COMMAND ${command} dump --format=c ${flags} "--rules=${rules}"
                    OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  endif()
  file(WRITE ${header}.new "${text}")
  file(RENAME ${header}.new ${header})
endif()
