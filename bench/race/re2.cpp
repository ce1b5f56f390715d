// RE2 at its best: 256 MB for its tables, Latin-1 for bytes, and groups only where they are wanted.
#include "race/engine.hpp"

#ifdef BRZO_HAVE_RE2
#include <re2/re2.h>
#include <re2/set.h>

#include <algorithm>
#endif

namespace brzo::bench {
namespace {

#ifdef BRZO_HAVE_RE2
constexpr std::int64_t ample_memory = std::int64_t{256} << 20;

RE2::Options options_for(const Query& query, std::int64_t memory) {
  RE2::Options options;
  options.set_max_mem(memory);
  options.set_encoding(query.unicode ? RE2::Options::EncodingUTF8 : RE2::Options::EncodingLatin1);
  options.set_case_sensitive(!query.case_insensitive);
  options.set_log_errors(false);
  return options;
}

class Re2 : public OneAtATime<Re2> {
 public:
  explicit Re2(const Query& query, std::int64_t memory = ample_memory)
      : OneAtATime(query.unicode), regex_(query.alternation(), options_for(query, memory)) {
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
  void add_groups(Answer& answer) const {
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      if (groups_[group].data() == nullptr) continue;
      const auto from = static_cast<std::size_t>(groups_[group].data() - base_);
      answer.add_group(group, from, from + groups_[group].size());
    }
  }

 private:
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

RecordSearcher compile_set(const Rules& rules) {
  const auto set = std::make_shared<RE2::Set>(options_for(query_for(Job::set, {}), ample_memory),
                                              RE2::UNANCHORED);
  for (const std::string& rule : rules) {
    if (std::string error; set->Add(rule, &error) < 0) throw Refusal(error);
  }
  if (!set->Compile()) throw Refusal("the set is too large");
  return [set, found = std::vector<int>()](std::string_view record) mutable {
    RE2::Set::ErrorInfo error{};
    if (!set->Match({record.data(), record.size()}, &found, &error) &&
        error.kind != RE2::Set::kNoError)
      throw Refusal("its table is too large");
    std::uint64_t sum = 0;
    for (const int rule : found) sum += Answer(static_cast<std::size_t>(rule)).digest();
    return sum;
  };
}

// What a collection costs to build and to keep is measured as RE2 comes, with its default memory.
RecordSearcher compile_rules(Job job, const Rules& rules) {
  if (job == Job::set) return compile_set(rules);
  const std::int64_t memory = job == Job::build ? RE2::Options().max_mem() : ample_memory;
  return rule_by_rule<Re2>(job, rules, memory);
}
#else
constexpr std::nullptr_t compile = nullptr;
constexpr std::nullptr_t compile_rules = nullptr;
#endif

}  // namespace

Peer re2_peer() { return {"RE2", "re2", compile, compile_rules}; }

}  // namespace brzo::bench
