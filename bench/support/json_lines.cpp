// Checks JSON against what the benchmarks expect of it.
#include "support/json_lines.hpp"

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace brzo::bench {

void for_each_json_line(std::string_view text, const std::string& name,
                        const std::function<void(const Json&)>& take) {
  std::size_t number = 0;
  for (const std::string_view line : lines_of(text)) {
    ++number;
    if (line.find_first_not_of(" \t") == std::string_view::npos) continue;
    try {
      take(Json::parse(line));
    } catch (const std::exception& error) {
      throw std::runtime_error(name + ":" + std::to_string(number) + ": " + error.what());
    }
  }
}

void allow_only(const Json& object, const std::vector<std::string>& keys) {
  if (!object.is_object()) throw std::runtime_error("expected an object, not " + object.dump());
  for (const auto& item : object.items()) {
    if (std::ranges::find(keys, item.key()) == keys.end()) {
      throw std::runtime_error("unknown key " + item.key() + "; there are " + join(keys, ", "));
    }
  }
}

std::uint64_t parse_count(const Json& value) {
  if (!value.is_number_unsigned()) throw std::runtime_error(value.dump() + " is not a count");
  return value.get<std::uint64_t>();
}

Source parse_source(const Json& object) {
  allow_only(object, {"text", "file", "command", "repeat", "lines"});
  if (object.count("text") + object.count("file") + object.count("command") != 1) {
    throw std::runtime_error("give just one of text, file and command");
  }
  Source source;
  const std::array keys = {"text", "file", "command"};
  for (std::size_t kind = 0; kind < keys.size(); ++kind) {
    if (!object.contains(keys[kind])) continue;
    source.kind = static_cast<Source::Kind>(kind);
    source.value = object.at(keys[kind]).get<std::string>();
  }
  if (object.contains("repeat")) source.repeat = parse_count(object.at("repeat"));
  if (object.contains("lines")) {
    source.first_line = parse_count(object.at("lines").at(0));
    source.end_line = parse_count(object.at("lines").at(1));
    if (source.end_line < source.first_line) throw std::runtime_error("lines runs backward");
  }
  return source;
}

}  // namespace brzo::bench
