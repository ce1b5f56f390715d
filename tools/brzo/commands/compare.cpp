// brzo equiv and brzo subset: comparing the strings that two patterns match.
#include <brzo/language.hpp>
#include <brzo/regex.hpp>

#include "io/output.hpp"
#include "patterns/alphabet.hpp"
#include "patterns/patterns.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {

using Question = Answer (*)(const Expression&, const Expression&, std::size_t);

Status compare(const Request& request, Question question, const std::string& yes,
               const std::string& no) {
  const Options& options = request.options;
  const std::vector<Expression> both = expressions_for(request);
  const Alphabet alphabet(request);
  const Expression first = alphabet.restricted(both[0]);
  const Expression second = alphabet.restricted(both[1]);
  const Answer answer =
      within_table_limit(options, [&] { return question(first, second, options.table_bytes); });
  if (answer) {
    print(yes + "\n");
    return Status::yes;
  }
  const bool in_first = first.compile(options).full_match(*answer.witness);
  print(no + ": only the " + (in_first ? "first" : "second") + " pattern matches " +
        quote(*answer.witness, options.unicode) + "\n");
  return Status::no;
}

}  // namespace

Status equiv(const Request& request) {
  return compare(request, equivalent, "equivalent", "not equivalent");
}

Status subset(const Request& request) {
  return compare(request, is_subset, "subset", "not a subset");
}

}  // namespace brzo::command
