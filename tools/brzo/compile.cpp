// brzo compile: storing a regex for --load.
#include "output.hpp"
#include "patterns.hpp"
#include "write_file.hpp"

namespace brzo::command {

Status compile(const Request& request) {
  const std::string bytes = regex_for(request).save();
  if (request.output == "-") {
    print(bytes);
  } else {
    write_file(request.output, bytes);
  }
  return Status::yes;
}

}  // namespace brzo::command
