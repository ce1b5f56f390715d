// CLI11 as a table of options: declaring them, listing them, and handing it the ones that were
// given. It is all inline, so that only one source file has to compile CLI11.
#pragma once

#include <CLI/CLI.hpp>
#include <algorithm>
#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "command_line/arguments.hpp"
#include "text/text.hpp"

namespace brzo::command {

// CLI11 reads meaning into values such as `[a,b]`, `[[aa]]` and `{}`, in ways that vary with its
// version. So it sees a value only as `x` and hexadecimal digits, and never sees an operand.
inline std::string hex_encoded(std::string_view value) {
  std::string out(1, 'x');
  for (const unsigned char byte : value) out += hexadecimal(byte);
  return out;
}

inline std::string hex_decoded(const std::string& digits) {
  std::string out;
  for (std::size_t at = 1; at < digits.size(); at += 2) {
    out += static_cast<char>(std::stoi(digits.substr(at, 2), nullptr, 16));
  }
  return out;
}

// Every option that has a value is added by this. `kind` names the value in the help.
inline CLI::Option* add_option(CLI::App& app, const std::string& name, const std::string& kind,
                               const std::string& description,
                               const std::function<void(const std::string&)>& take) {
  const auto take_each = [take](const CLI::results_t& given) {
    for (const std::string& value : given) take(hex_decoded(value));
    return true;
  };
  return app.add_option(name, take_each, description)->option_text(kind);
}

template <class Text>
CLI::Option* add_text(CLI::App& app, const std::string& name, Text& value, const std::string& kind,
                      const std::string& description) {
  return add_option(app, name, kind, description,
                    [&value](const std::string& given) { value = given; });
}

inline void add_list(CLI::App& app, const std::string& name, std::vector<std::string>& values,
                     const std::string& kind, const std::string& description) {
  const auto keep = [&values](const std::string& given) { values.push_back(given); };
  add_option(app, name, kind, description, keep)->take_all();
}

template <class Value>
CLI::Option* add_choice(CLI::App& app, const std::string& name, Value& value,
                        const std::vector<std::pair<std::string, Value>>& choices,
                        const std::string& description) {
  std::string names;
  for (const auto& choice : choices) names.append(names.empty() ? "" : "|").append(choice.first);
  const auto choose = [&value, choices, name, names](const std::string& given) {
    const auto found = std::ranges::find(choices, given, &std::pair<std::string, Value>::first);
    if (found == choices.end()) {
      throw UsageError(name + ": " + quote(given) + " is not one of " + names);
    }
    value = found->second;
  };
  return add_option(app, name, names, description, choose);
}

// One of several flags that set one value. The last that is given wins.
template <class Value>
void add_setter(CLI::App& app, const std::string& name, Value& value,
                std::type_identity_t<Value> given, const std::string& description) {
  app.add_flag_callback(
         name, [&value, given] { value = given; }, description)
      ->trigger_on_parse();
}

// CLI11's own layout varies with its version.
inline std::string option_list(const CLI::App& app) {
  constexpr std::size_t column = 28;
  std::string out = "\nOptions:\n";
  for (const CLI::Option* option : app.get_options()) {
    if (option->get_group().empty()) continue;
    std::string head = "  ";
    for (const std::string& letter : option->get_snames()) head.append("-").append(letter) += ',';
    for (const std::string& word : option->get_lnames()) head.append("--").append(word) += ',';
    head.pop_back();
    if (!option->get_option_text().empty()) head.append(" ").append(option->get_option_text());
    if (head.size() >= column) out.append(std::exchange(head, "")) += '\n';
    head.resize(column, ' ');
    out.append(head).append(option->get_description()) += '\n';
  }
  return out;
}

inline OptionKind kind_of(const CLI::App& app, const std::string& name) {
  const CLI::Option* const option = app.get_option_no_throw(name);
  if (option == nullptr) return OptionKind::unknown;
  if (name == "--color") return OptionKind::when;
  return option->get_items_expected_max() > 0 ? OptionKind::value : OptionKind::flag;
}

// Last first, as CLI11 wants them.
inline std::vector<std::string> for_cli11(const CLI::App& app, const Arguments& given) {
  std::vector<std::string> out;
  for (const auto& [name, value] : given.options) {
    out.push_back(name);
    if (kind_of(app, name) != OptionKind::flag) {
      out.push_back(hex_encoded(*value));
    } else if (value) {
      out.back().append("=").append(visible(*value));
    }
  }
  return {out.rbegin(), out.rend()};
}

}  // namespace brzo::command
