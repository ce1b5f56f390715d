// A case and its answers as a line of JSON, in the form of the files in conformance/.
#pragma once

#include <nlohmann/json.hpp>

#include "support/compare.hpp"

namespace brzo::test {

using Json = nlohmann::json;

Case case_of(const Json& row);
// The kind of error that the row expects, if any.
std::optional<Error::Kind> error_of_row(const Json& row);

// The first of the row's answers that an engine does not give.
Fault difference(const Regex& regex, const Json& row);
Fault difference(const Oracle& oracle, const Json& row);

}  // namespace brzo::test
