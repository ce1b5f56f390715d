// The triggers of all the rules in one dictionary.
//
// `Mozilla.*(Edge|Opera)` has two lists of triggers, {mozilla} and {edge, opera}. It is triggered
// once the text has shown a string of each. A rule has up to three lists.
#pragma once

#include <boost/container/small_vector.hpp>
#include <optional>
#include <utility>
#include <vector>

#include "plan/triggers.hpp"
#include "search/engines/key_finder.hpp"
#include "search/search.hpp"

namespace brzo::search::rules {

// What a search knows of each rule: whether it is triggered, and of which of its lists it has seen
// a trigger.
class Triggered {
 public:
  static constexpr unsigned lists = 3;
  static constexpr unsigned all_lists = (1 << lists) - 1;

  explicit Triggered(std::size_t rules) : words_(rules / 16 + 1) {}

  // Says whether it is new.
  bool add(std::size_t rule) { return (set(rule, triggered) & triggered) == 0; }
  void remove(std::size_t rule) {
    words_[rule / 16] &= ~(std::uint64_t{triggered} << rule % 16 * 4);
  }
  // Notes triggers of some lists, a bit for each, and says whether every list has now had one.
  bool see(std::size_t rule, unsigned seen) {
    return ((set(rule, seen) | seen) & all_lists) == all_lists;
  }

 private:
  static constexpr unsigned triggered = 1 << lists;

  // Returns the bits as they were.
  unsigned set(std::size_t rule, unsigned bits) {
    std::uint64_t& word = words_[rule / 16];
    return static_cast<unsigned>(std::exchange(word, word | std::uint64_t{bits} << rule % 16 * 4) >>
                                 rule % 16 * 4);
  }

  boost::container::small_vector<std::uint64_t, 128> words_;
};

class TriggerIndex {
 public:
  // A rule may have no lists.
  TriggerIndex(std::span<const std::vector<plan::Triggers>> lists_by_rule,
               const plan::Analysis& analysis);

  // Calls `on_rule(rule, place)` for each rule that is not yet `triggered`, once it has seen a
  // trigger of each of its lists in [first, end), until that returns false. `place` is that of its
  // first trigger, if it has one list, and else `first`.
  template <class OnRule>
  void trigger(std::string_view text, std::size_t first, std::size_t end, Triggered& triggered,
               OnRule on_rule) const {
    if (!finder_) return;
    bool goes_on = true;
    finder_->for_each_place(text, first, end, [&](std::size_t place, unsigned lengths) {
      finder_->keys_at(text, place, lengths, [&](std::uint32_t key, std::size_t) {
        for (; key != scan::Dictionary::no_key && goes_on;
             key = finder_->dictionary().next_equal(key)) {
          const auto [rule, lists] = owners_[key];
          if (triggered.see(rule, lists) && triggered.add(rule))
            goes_on = on_rule(rule, lists == Triggered::all_lists ? place : first);
        }
      });
      return goes_on ? place + 1 : nowhere;
    });
  }

  std::size_t triggers() const { return owners_.size(); }
  std::size_t bytes() const { return finder_ ? finder_->dictionary().bytes() : 0; }
  std::string describe() const { return finder_ ? finder_->describe() : ""; }

 private:
  struct Owner {
    std::uint32_t rule;
    std::uint32_t
        lists;  // A bit for the trigger's list. The last list also stands for any that are lacking.
  };

  std::optional<KeyFinder> finder_;
  std::vector<Owner> owners_;  // By trigger.
};

}  // namespace brzo::search::rules
