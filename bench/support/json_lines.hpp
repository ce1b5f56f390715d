// Reads files that hold one JSON object a line, and the values that they have in common.
#pragma once

#include <cstdint>
#include <functional>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "support/source.hpp"

namespace brzo::bench {

using Json = nlohmann::json;

// Passes over blank lines. Any error, also one of `take`, gains the name and the line's number.
void for_each_json_line(std::string_view text, const std::string& name,
                        const std::function<void(const Json&)>& take);

// These throw an error that says what was expected.
void allow_only(const Json& object, const std::vector<std::string>& keys);
std::uint64_t parse_count(const Json& value);
Source parse_source(const Json& object);

}  // namespace brzo::bench
