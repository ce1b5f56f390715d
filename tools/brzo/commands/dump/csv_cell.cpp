// What spreadsheets take for formulas and values, and the quoting of RFC 4180.
#include "commands/dump/csv_cell.hpp"

#include <brzo/regex.hpp>

namespace brzo::command {
namespace {

// It errs toward yes, since a group too many does no harm.
bool reads_as_other_than_text(const std::string& cell) {
  static const Regex special(R"((?xi)
      \x20* [-=+@'] (?s:.*)                        # a formula, or the mark that hides itself
    | \x20* (?:true|false|\#n/a|\#[a-z/0]+[!?]) \x20*  # a truth value or an error
    | (?! \d+ (?:\+\d+)+ $ )                       # not a sum such as 0+1, which is text,
      (?=.*\d) \(?                                 # but a number, an amount, a date or a time
      (?: [-+\d\x20.,:/%'\p{Sc}年月日] | [etz] | [ap]m?
        | (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec) [a-z]* )+ \)?)");
  return special.full_match(cell);
}

std::string quoted_if_needed(const std::string& cell) {
  if (cell.find_first_of("\",; \t\r\n") == std::string::npos) return cell;
  std::string out(1, '"');
  for (const char byte : cell) out.append(byte == '"' ? 2 : 1, byte);
  return out += '"';
}

}  // namespace

std::string csv_regex(std::string pattern) {
  while (reads_as_other_than_text(pattern)) pattern = std::string("(").append(pattern) + ")";
  return quoted_if_needed(pattern);
}

std::string csv_class(std::string pattern) {
  const bool is_digit = pattern.size() == 1 && pattern[0] >= '0' && pattern[0] <= '9';
  return is_digit ? pattern : csv_regex(std::move(pattern));
}

}  // namespace brzo::command
