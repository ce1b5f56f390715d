# Most of a build goes into reading the system's headers. brzo_precompile(TARGET [HEADER...])
# precompiles the standard ones that most sources use, and any that are given. tools/lint and
# a project that fetches brzo do without them.
function(brzo_precompile target)
  if(PROJECT_IS_TOP_LEVEL)
    target_precompile_headers(${target} PRIVATE
      <algorithm> <array> <atomic> <functional> <map> <memory> <mutex> <optional> <span> <stdexcept>
      <string> <string_view> <unordered_map> <variant> <vector> ${ARGN})
  endif()
endfunction()
