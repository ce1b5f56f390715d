// PCRE2 and RE2, each behind one call that gives the spans of a match's groups.
#pragma once

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <re2/re2.h>

#include <brzo/brzo.hpp>
#include <memory>

#include "charset/utf8.hpp"

namespace brzo::test {

using Spans = std::vector<std::optional<Span>>;  // Empty if there is no match.

class Pcre2 {
 public:
  // Its optimisations are off, so that it backtracks just as its manual says.
  Pcre2(const std::string& pattern, const Options& options) {
    const std::uint32_t flags = PCRE2_DOLLAR_ENDONLY | PCRE2_ALT_CIRCUMFLEX |
                                PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE |
                                PCRE2_NO_DOTSTAR_ANCHOR | (options.unicode ? PCRE2_UTF : 0) |
                                (options.case_insensitive ? PCRE2_CASELESS : 0);
    int error = 0;
    std::size_t offset = 0;
    code_.reset(
        pcre2_compile(charset::bytes_of(pattern), pattern.size(), flags, &error, &offset, nullptr));
    if (code_) data_.reset(pcre2_match_data_create_from_pattern(code_.get(), nullptr));
    pcre2_set_match_limit(context_.get(), 200'000);
  }

  bool ok() const { return code_ != nullptr; }

  bool has_backreference() const {
    std::uint32_t highest = 0;
    pcre2_pattern_info(code_.get(), PCRE2_INFO_BACKREFMAX, &highest);
    return highest > 0;
  }

  // Nothing if it gave up.
  std::optional<Spans> captures(std::string_view text, std::size_t from) const {
    const int result = pcre2_match(code_.get(), charset::bytes_of(text), text.size(), from,
                                   PCRE2_NO_UTF_CHECK, data_.get(), context_.get());
    if (result == PCRE2_ERROR_NOMATCH) return Spans();
    if (result < 0) return std::nullopt;
    Spans spans(pcre2_get_ovector_count(data_.get()));
    const std::size_t* ends = pcre2_get_ovector_pointer(data_.get());
    for (std::size_t group = 0; group < static_cast<std::size_t>(result); ++group, ends += 2) {
      if (ends[0] != PCRE2_UNSET) spans[group] = Span{ends[0], ends[1]};
    }
    return spans;
  }

 private:
  template <class Value>
  using Owned = std::unique_ptr<Value, void (*)(Value*)>;

  Owned<pcre2_code> code_{nullptr, pcre2_code_free};
  Owned<pcre2_match_data> data_{nullptr, pcre2_match_data_free};
  Owned<pcre2_match_context> context_{pcre2_match_context_create(nullptr),
                                      pcre2_match_context_free};
};

class Re2 {
 public:
  Re2(const std::string& pattern, const Options& options, bool longest)
      : regex_(pattern, settings(options, longest)) {}

  bool ok() const { return regex_.ok(); }

  Spans captures(std::string_view text, std::size_t from) const {
    std::vector<re2::StringPiece> groups(regex_.NumberOfCapturingGroups() + 1);
    if (!regex_.Match({text.data(), text.size()}, from, text.size(), RE2::UNANCHORED, groups.data(),
                      static_cast<int>(groups.size()))) {
      return {};
    }
    Spans spans;
    for (const re2::StringPiece& group : groups) {
      spans.emplace_back();
      if (group.data() == nullptr) continue;
      const auto start = static_cast<std::size_t>(group.data() - text.data());
      spans.back() = Span{start, start + group.size()};
    }
    return spans;
  }

 private:
  static RE2::Options settings(const Options& options, bool longest) {
    RE2::Options result(options.unicode ? RE2::DefaultOptions : RE2::Latin1);
    result.set_log_errors(false);
    result.set_case_sensitive(!options.case_insensitive);
    result.set_longest_match(longest);
    return result;
  }

  RE2 regex_;
};

}  // namespace brzo::test
