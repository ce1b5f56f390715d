// Printing an expression so that the syntax that was asked for reads it back.
//
// The textbook syntaxes have no `\t` or `\n`: they write such a character as itself, after a
// backslash. That suits JSON and CSV, but most such characters would break a table or steer a
// terminal.
#pragma once

#include <brzo/expression.hpp>
#include <optional>
#include <string>

namespace brzo::command {

// Gives nothing if a textbook syntax cannot say it in UTF-8. What perl cannot say is in boolean.
std::optional<std::string> pattern_for_programs(const Expression& expression, Syntax syntax);

// The same with no hidden character but the tab. Failing that, it is in the boolean syntax and says
// so, as in `boolean: a\nb`.
std::string pattern_for_people(const Expression& expression, Syntax syntax);

}  // namespace brzo::command
