// brzo compile: storing a regex for --load.
#include "file.hpp"
#include "output.hpp"
#include "patterns.hpp"

namespace brzo::command {

Status compile(const Request& request) {
  const std::string bytes = regex_for(request).save();
  if (request.output == "-") {
    print(bytes);
  } else {
    replace_file(request.output, bytes);
  }
  return Status::yes;
}

}  // namespace brzo::command
