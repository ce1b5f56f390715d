// One pass over the arguments, in which an option takes its value whatever that looks like.
#include "command_line/arguments.hpp"

#include <algorithm>
#include <cctype>

#include "text/text.hpp"

namespace brzo::command {
namespace {

// No option starts as a negative number does, or as `---`, `-!` or `- item`. Those are operands.
bool is_option(std::string_view word) {
  const std::size_t dashes = word.starts_with("--") ? 2 : 1;
  const std::string_view never_first = dashes == 2 ? "-! \n" : "-! \n0123456789";
  return word.starts_with('-') && word.size() > dashes &&
         never_first.find(word[dashes]) == std::string_view::npos;
}

// Options are spelt with letters, digits and dashes, up to the `=` before a value.
bool looks_like_pattern(std::string_view word) {
  return std::ranges::any_of(word.substr(0, word.find('=', 2)), [](unsigned char each) {
    return std::isalnum(each) == 0 && each != '-';
  });
}

class Splitter {
 public:
  Splitter(std::span<const std::string> words,
           const std::function<OptionKind(const std::string&)>& kind_of)
      : unread_(words), kind_of_(kind_of) {}

  Arguments split() && {
    while (!unread_.empty() && unread_.front() != "--") {
      const std::string& word = take();
      if (!is_option(word)) {
        out_.operands.push_back(word);
      } else if (word.starts_with("--")) {
        long_option(word);
      } else {
        short_options(word);
      }
    }
    if (!unread_.empty())
      out_.operands.insert(out_.operands.end(), unread_.begin() + 1, unread_.end());
    return std::move(out_);
  }

 private:
  const std::string& take() {
    const std::string& word = unread_.front();
    unread_ = unread_.subspan(1);
    return word;
  }

  void long_option(const std::string& word) {
    const std::size_t sign = word.find('=');
    const std::string name = word.substr(0, sign);
    const OptionKind kind = known_kind(name, word);
    out_.options.push_back(
        {name, sign == std::string::npos ? separate_value(name, kind) : word.substr(sign + 1)});
  }

  void short_options(std::string_view word) {
    for (const std::string_view letter : characters(word.substr(1))) {
      const std::string name = std::string(1, '-').append(letter);
      const OptionKind kind = known_kind(name, word);
      const std::string_view after = word.substr(letter.data() + letter.size() - word.data());
      const bool is_joined = kind != OptionKind::flag && !after.empty();
      out_.options.push_back({name, is_joined ? std::string(after) : separate_value(name, kind)});
      if (is_joined) return;
    }
  }

  // `word` is the argument that the name stands in.
  OptionKind known_kind(const std::string& name, std::string_view word) const {
    const OptionKind kind = kind_of_(name);
    if (kind != OptionKind::unknown) return kind;
    std::string message = "unknown option " + quote(name);
    if (looks_like_pattern(word)) {
      message += "; if " + quote(word) + " is not meant as an option, put -- before it";
    } else if (!word.starts_with(name)) {
      message += " in " + quote(word);
    }
    throw UsageError(message);
  }

  // The value of an option whose own word holds none.
  std::optional<std::string> separate_value(const std::string& name, OptionKind kind) {
    if (kind == OptionKind::flag) return std::nullopt;
    if (kind == OptionKind::when) {
      const std::string_view next = unread_.empty() ? std::string_view() : unread_.front();
      if (next != "auto" && next != "always" && next != "never") return "auto";
    }
    if (unread_.empty()) throw UsageError(name + " needs a value after it");
    return take();
  }

  std::span<const std::string> unread_;
  const std::function<OptionKind(const std::string&)>& kind_of_;
  Arguments out_;
};

}  // namespace

Arguments split_arguments(std::span<const std::string> words,
                          const std::function<OptionKind(const std::string&)>& kind_of) {
  return Splitter(words, kind_of).split();
}

}  // namespace brzo::command
