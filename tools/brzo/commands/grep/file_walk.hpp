// Which files brzo grep searches, and in what order.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "io/file.hpp"
#include "request.hpp"

namespace brzo::command {

struct FileVisitor {
  // Searches a file, and says whether the walk should go on.
  std::function<bool(const std::string& path, bool in_directory)> search;
  std::function<void(const FileError&)> report;
};

// Visits the operands in the order given, and the entries of a directory in order of name. With no
// operand it visits standard input, "-", or under -r the current directory.
void walk_files(std::span<const std::string> operands, const GrepFlags& flags,
                const FileVisitor& visitor);

}  // namespace brzo::command
