# cpack runs this on the files that it is about to pack. Debian wants man pages compressed, and
# without a date inside.
file(GLOB_RECURSE pages "${CPACK_TEMPORARY_DIRECTORY}/*/brzo.1")
foreach(page IN LISTS pages)
  execute_process(COMMAND gzip -9 --no-name "${page}" COMMAND_ERROR_IS_FATAL ANY)
endforeach()
