// Describing a case, and shrinking one that fails.
#include "support/case.hpp"

#include <algorithm>
#include <utility>

namespace brzo::test {
namespace {

// A setting that can be named and put back to its default.
struct Setting {
  std::string name;
  std::function<void(Case&)> reset;
};

std::vector<Setting> unusual_settings(const Case& subject) {
  std::vector<Setting> found;
  const auto note = [&](auto part, auto member, const std::string& name) {
    const auto usual = Case{}.*part.*member;
    const auto value = subject.*part.*member;
    if (value == usual) return;
    found.push_back({name + "=" + std::to_string(static_cast<std::size_t>(value)),
                     [=](Case& other) { other.*part.*member = usual; }});
  };
  note(&Case::options, &Options::syntax, "syntax");
  note(&Case::options, &Options::match_kind, "match_kind");
  note(&Case::options, &Options::unicode, "unicode");
  note(&Case::options, &Options::case_insensitive, "case_insensitive");
  note(&Case::options, &Options::crlf, "crlf");
  note(&Case::options, &Options::table_bytes, "table_bytes");
  note(&Case::options, &Options::require_full_table, "require_full_table");
  note(&Case::options, &Options::within_line, "within_line");
  note(&Case::options, &Options::boundary, "boundary");
  for (const auto& [name, path] : plan::fast_paths) note(&Case::tuning, path, std::string(name));
  note(&Case::tuning, &plan::Tuning::no_table_fits, "no_table_fits");
  note(&Case::tuning, &plan::Tuning::shrink, "shrink");
  note(&Case::tuning, &plan::Tuning::instruction_set, "instruction_set");
  return found;
}

class Shrinker {
 public:
  Shrinker(Case subject, const Property& property)
      : best_(std::move(subject)), property_(property) {}

  Case result() && {
    while (std::exchange(shrank_, false)) {
      cut_runs([](Case& subject) -> auto& { return subject.patterns; });
      cut_runs([](Case& subject) -> auto& { return subject.text; });
      for (std::size_t index = 0; index < best_.patterns.size(); ++index) {
        cut_runs([=](Case& subject) -> auto& { return subject.patterns[index]; });
        cut_parentheses(index);
      }
      for (const Setting& setting : unusual_settings(best_)) attempt(setting.reset);
    }
    return std::move(best_);
  }

 private:
  bool attempt(const std::function<void(Case&)>& change) {
    if (attempts_left_ == 0) return false;
    Case smaller = best_;
    change(smaller);
    try {
      Oracle::many(smaller.patterns, smaller.options);
    } catch (const Error&) {
      return false;
    }
    --attempts_left_;
    if (fault_of(smaller, property_).empty()) return false;
    best_ = std::move(smaller);
    return shrank_ = true;
  }

  // Long runs are tried end to end, and short ones at every place.
  template <class Part>
  void cut_runs(Part part) {
    for (std::size_t size = part(best_).size(); size > 0; size = size > 8 ? size / 2 : size - 1) {
      for (std::size_t at = 0; at + size <= part(best_).size();) {
        const bool cut = attempt([&](Case& subject) {
          const auto first = part(subject).begin() + static_cast<std::ptrdiff_t>(at);
          part(subject).erase(first, first + static_cast<std::ptrdiff_t>(size));
        });
        if (!cut) at += size > 8 ? size : 1;
      }
    }
  }

  void cut_parentheses(std::size_t index) {
    const auto next = [&](char sign, std::size_t at) {
      return best_.patterns[index].find(sign, at);
    };
    for (auto open = next('(', 0); open != std::string::npos; open = next('(', open + 1)) {
      for (auto close = next(')', open); close != std::string::npos; close = next(')', close + 1)) {
        const bool cut = attempt([&](Case& subject) {
          std::string& pattern = subject.patterns[index].erase(close, 1);
          pattern.erase(open, pattern.compare(open, 3, "(?:") == 0 ? 3 : 1);
        });
        if (cut) break;
      }
    }
  }

  Case best_;
  const Property& property_;
  std::size_t attempts_left_ = 20'000;
  bool shrank_ = true;
};

}  // namespace

std::string quote(std::string_view text) {
  std::string out = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (letter == '"' || letter == '\\') {
      out += {'\\', letter};
    } else if (letter == '\n' || letter == '\r') {
      out += letter == '\n' ? "\\n" : "\\r";
    } else if (byte < ' ' || byte > '~') {
      out += '\\';
      for (const int shift : {6, 3, 0}) out += static_cast<char>('0' + (byte >> shift & 7));
    } else {
      out += letter;
    }
  }
  return out + '"';
}

std::string describe(const Case& subject) {
  std::string out = "patterns";
  for (const std::string& pattern : subject.patterns) out.append(" ").append(quote(pattern));
  for (const Setting& setting : unusual_settings(subject)) out.append(", ").append(setting.name);
  return out + ", text " + quote(subject.text);
}

Fault fault_of(const Case& subject, const Property& property) {
  try {
    return property(subject);
  } catch (const std::exception& error) {
    return std::string("threw: ") + error.what();
  }
}

Case shrink(Case subject, const Property& property) {
  return Shrinker(std::move(subject), property).result();
}

}  // namespace brzo::test
