// A compiled regex as the public classes hold it: shared, and able to fill in Captures.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "api/access.hpp"
#include "api/shares.hpp"
#include "search/driver.hpp"
#include "search/groups/groups.hpp"
#include "search/iteration.hpp"

namespace brzo::detail {

class SharedRegex : public search::Compiled, public std::enable_shared_from_this<SharedRegex> {
 public:
  explicit SharedRegex(plan::Recipe recipe);

  // For a range to own it by. Only while a Regex does.
  const std::shared_ptr<const SharedRegex>& share() const { return shares_->mine(); }

  // Engines find the span of a match's *path*. That is the match, unless the regex is *indirect*:
  // \K moves the start, and a sequel numbers the patterns in its own way.
  bool is_indirect() const { return is_indirect_; }
  // The regex for all the matches of a text, and the one for the first match from a place.
  const Compiled& iterated() const { return sequel() != nullptr ? *sequel() : *this; }
  const Compiled& searched_from(std::size_t from) const {
    return from > 0 && sequel() != nullptr && sequel()->variants().near > 0 ? *sequel() : *this;
  }
  // The match of a path, which is as `capture` has it. It fills in `out` too, unless that is null.
  Match match_of(const Compiled& finder, search::LookTests& tests, const Match& path,
                 Captures* out) const {
    if (needs_groups(out)) return match_by_groups(finder, tests, path, out);
    const Match match{plan().keeps ? plan().fixed_keep->in(path.start, path.end) : path.start,
                      path.end, pattern_of(finder, path)};
    if (out != nullptr) Access::set_whole(*out, match);
    return match;
  }
  Match match_of(const Compiled& finder, std::string_view text, const Match& path,
                 Captures* out) const {
    search::LookTests tests(finder.analysis(), text);
    return match_of(finder, tests, path, out);
  }
  // Whether that takes a walk over the path.
  bool needs_groups(const Captures* out) const {
    return (out != nullptr && most_groups() > 1) || (plan().keeps && !plan().fixed_keep);
  }
  // The match that starts at a boundary, or `no_match`, and likewise `out`.
  Match match_from(std::string_view text, std::size_t at, Captures* out) const;
  // A search, and then `match_of`.
  struct Found {
    std::size_t path_start = search::nowhere;
    Match match = search::no_match;
    bool was_cheap = false;  // As Call has it.
  };
  [[gnu::always_inline]] Found find_indirectly(const Compiled& finder, std::string_view text,
                                               const search::Place& place, Captures* out) const {
    if (&finder == this && needs_groups(out))
      return search::passes_gate(*this, text, place.from) ? find_with_groups(text, place, out)
                                                          : Found{};
    const Match path = search::find(finder, text, place.from, place.last_end);
    if (path.start == search::nowhere) return {};
    return {path.start, search::copy_of(match_of(finder, text, path, out))};
  }

  // Fills in the groups of a path, which `finder` found: this regex, its sequel or a variant, or
  // the pattern alone. The tests are those of the finder, for the path's text.
  void capture(const Compiled& finder, search::LookTests& tests, const Match& path,
               Captures& out) const;
  void capture(const Compiled& finder, std::string_view text, const Match& match,
               Captures& out) const {
    search::LookTests tests(finder.analysis(), text);
    capture(finder, tests, match, out);
  }

  // Makes a call that has passed the gate, and then `capture`s its match if there is one.
  bool find_captures(std::string_view text, std::size_t from, search::Call& call,
                     Captures& out) const {
    if (!plan().has_tags) {
      if (first_turn(search::Want::match, text.size() - from)(*this, text, from, call) == 0)
        return false;
      Access::set_whole(out, call.match);
      return true;
    }
    if (plan().first_path.steps != nullptr)
      call.slots = Access::reset(out, most_groups(), 0).data();
    if (first_turn(search::Want::groups, text.size() - from)(*this, text, from, call) == 0)
      return false;
    if (call.has_groups) {
      finish(call.slots, call.match, out);
    } else {
      capture(*this, text, call.match, out);
    }
    return true;
  }

  // The same patterns, each between the start and the end of the text. There must be at least one.
  const SharedRegex& whole() const { return anchored(whole_, true); }
  // The same, but that a match may start anywhere. The patterns may have no \G.
  const SharedRegex& to_end() const { return anchored(to_end_, false); }
  std::span<const std::string> group_names(std::size_t pattern) const {
    if (most_groups() == 1) return {&no_name_, 1};
    return analysis().trees()[pattern].group_names;
  }

 private:
  friend std::shared_ptr<const SharedRegex> compile(plan::Recipe recipe);

  const SharedRegex& anchored(const plan::Lazy<SharedRegex>& place, bool at_start) const;
  std::size_t pattern_of(const Compiled& finder, const Match& path) const {
    if (&finder != sequel()) return path.pattern;
    const std::size_t count = finder.variants().patterns;
    return count == 1 ? 0 : path.pattern % count;
  }
  Match match_by_groups(const Compiled& finder, search::LookTests& tests, const Match& path,
                        Captures* out) const;

  Found find_with_groups(std::string_view text, const search::Place& place, Captures* out) const;

  void finish(std::size_t* slots, const Match& match, Captures& out) const {
    slots[0] = slots[syntax::keep_slot] != search::nowhere ? slots[syntax::keep_slot] : match.start;
    slots[1] = match.end;
    if (names_) Access::name(out, names_->mine(), (*names_->mine())[match.pattern]);
  }

  const Shares<SharedRegex>* shares_ = nullptr;
  std::optional<Shares<std::vector<GroupNames>>> names_;  // By pattern, if any group has one.
  plan::Lazy<SharedRegex> whole_, to_end_;
  std::string no_name_;
  bool is_indirect_;
};

// The pointer that a Regex holds.
std::shared_ptr<const SharedRegex> compile(plan::Recipe recipe);

}  // namespace brzo::detail
