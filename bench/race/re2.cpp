// RE2 at its best: 256 MB for its tables, Latin-1 for bytes, and groups only where they are wanted.
#include "race/engine.hpp"

#ifdef BRZO_HAVE_RE2
#include <re2/re2.h>

#include <algorithm>
#endif

namespace brzo::bench {
namespace {

#ifdef BRZO_HAVE_RE2
class Re2 : public OneAtATime<Re2> {
 public:
  explicit Re2(const Query& query)
      : OneAtATime(query.unicode), regex_(query.alternation(), options_for(query)) {
    if (!regex_.ok()) throw Refusal(regex_.error());
    if (query.wants_captures()) groups_.resize(1 + regex_.NumberOfCapturingGroups());
  }

  bool contains(std::string_view text) const { return match(text, 0, RE2::UNANCHORED); }
  bool full_match(std::string_view text) const { return match(text, 0, RE2::ANCHOR_BOTH); }

  bool find(std::string_view text, std::size_t from) {
    base_ = text.data();
    return match(text, from, RE2::UNANCHORED, groups_.data(), groups_.size());
  }
  std::size_t start() const { return static_cast<std::size_t>(groups_.front().data() - base_); }
  std::size_t end() const { return start() + groups_.front().size(); }
  std::size_t groups_set() const {
    return std::ranges::count_if(groups_, [](auto group) { return group.data() != nullptr; });
  }

 private:
  static RE2::Options options_for(const Query& query) {
    RE2::Options options;
    options.set_max_mem(std::int64_t{256} << 20);
    options.set_encoding(query.unicode ? RE2::Options::EncodingUTF8 : RE2::Options::EncodingLatin1);
    options.set_case_sensitive(!query.case_insensitive);
    options.set_log_errors(false);
    return options;
  }

  bool match(std::string_view text, std::size_t from, RE2::Anchor anchor,
             re2::StringPiece* groups = nullptr, std::size_t group_count = 0) const {
    return regex_.Match({text.data(), text.size()}, from, text.size(), anchor, groups,
                        static_cast<int>(group_count));
  }

  RE2 regex_;
  std::vector<re2::StringPiece> groups_ = std::vector<re2::StringPiece>(1);
  const char* base_ = nullptr;
};

constexpr auto compile = compile_with<Re2>;
#else
constexpr std::nullptr_t compile = nullptr;
#endif

}  // namespace

Peer re2_peer() { return {"RE2", "re2", compile}; }

}  // namespace brzo::bench
