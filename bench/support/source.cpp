// Fetches a source, repeats it, and cuts it to the lines that are wanted.
#include "support/source.hpp"

#include <algorithm>
#include <filesystem>

#include "support/text.hpp"

namespace brzo::bench {
namespace {

// The offset at which line `number` starts, or the end of a text with fewer lines.
std::size_t line_start(std::string_view text, std::size_t number) {
  std::size_t offset = 0;
  for (; number > 0 && offset < text.size(); --number) {
    offset = std::min(text.find('\n', offset), text.size() - 1) + 1;
  }
  return offset;
}

}  // namespace

Sources::Sources(const std::string& path)
    : folder_(std::filesystem::absolute(path).parent_path()) {}

std::string Sources::text(const Source& source) {
  std::string whole = source.value;
  if (source.kind == Source::Kind::file) {
    whole = read_file(std::filesystem::path(folder_) / source.value);
  } else if (source.kind == Source::Kind::command) {
    if (!outputs_.contains(source.value)) {
      outputs_.emplace(source.value, command_output(folder_, source.value));
    }
    whole = outputs_.at(source.value);
  }
  if (source.repeat != 1) whole = repeated(whole, source.repeat);
  whole.resize(line_start(whole, source.end_line));
  return whole.erase(0, line_start(whole, source.first_line));
}

}  // namespace brzo::bench
