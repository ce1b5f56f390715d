// brzo compile: saving a regex for --load.
#include "io/output.hpp"
#include "io/write_file.hpp"
#include "patterns/patterns.hpp"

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
