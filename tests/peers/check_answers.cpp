// Reads the answers of a real engine from standard input, and holds brzo's syntax of that name to
// them. dialects_test.py writes them: a line for each pattern, as in conformance/, with a list
// `texts` of the rows that share it.
//
// It prints each difference, and then a line of JSON with the count of each kind of outcome.
#include <iostream>
#include <map>

#include "support/check.hpp"
#include "support/rows.hpp"

namespace brzo::test {
namespace {

// Returns the kind of outcome, and sets `fault` if that is a difference.
std::string judge(const Json& row, Fault& fault) {
  Case subject = case_of(row);
  subject.options.table_bytes = 1 << 20;
  const std::variant<Regex, Error> compiled =
      Regex::try_compile(subject.patterns[0], subject.options);
  if (const Error* const error = std::get_if<Error>(&compiled)) {
    if (error->kind() != Error::Kind::syntax)
      return row.contains("error") ? "malformed"
                                   : "refused: " + std::string(error->what()).substr(0, 70);
    if (!row.contains("error")) fault = error->what();
    return "malformed";
  }
  if (row.value("may_compile", false)) return "lookbehind of any length";
  if (row.contains("error"))
    fault = "it compiles, but the engine says: " + row.value("message", "");
  const Oracle oracle(subject.patterns[0], subject.options, 200'000);
  for (const Json& each : row.value("texts", Json::array())) {
    fault = difference(std::get<Regex>(compiled), each);
    if (fault.empty()) fault = within_limits([&] { return difference(oracle, each); }).value_or("");
    if (fault.empty()) continue;
    fault.insert(0, "on " + quote(case_of(each).text) + " from " +
                        show(each.value("from", std::size_t{0})) + ", ");
    break;
  }
  return "matched";
}

TEST_CASE("each row on standard input is judged") {
  std::map<std::string, std::size_t> outcomes{{"different", 0}};
  for (std::string line; std::getline(std::cin, line);) {
    const Json row = Json::parse(line);
    Fault fault;
    const std::string outcome = judge(row, fault);
    ++outcomes[fault.empty() ? outcome : "different"];
    if (fault.empty()) continue;
    const Case subject = case_of(row);
    std::cout << subject.patterns[0] << (subject.options.unicode ? "" : "  (bytes)")
              << (subject.options.case_insensitive ? "  (ignoring case)" : "") << "  " << fault
              << "\n";
  }
  std::cout << Json(outcomes).dump(-1, ' ', true, Json::error_handler_t::replace) << "\n";
  CHECK(outcomes.size() > 1);
}

}  // namespace
}  // namespace brzo::test
