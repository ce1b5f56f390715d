// The triggers of all the rules, and the one pass that finds them.
//
// `AKIA[A-Z]{16}` has the trigger `akia`. Where the text has that, the rule's whole literal is
// compared with it, which tells `AKIAQ…` from `Slovakia`. Only then is the rule triggered.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "plan/triggers.hpp"
#include "search/engines/key_finder.hpp"

namespace brzo::search::rules {

class TriggerIndex {
 public:
  // An *owner* is what a trigger belongs to: a rule, or several that share their triggers.
  void add(std::uint32_t owner, const plan::Triggers& triggers);
  // The same for several, whose literals may differ.
  void add_keys(std::uint32_t owner, std::span<const std::string> keys);
  // After the last of those.
  void finish(const plan::Analysis& analysis);

  struct Hit {
    std::uint32_t owner;
    std::size_t place, end;  // Of the trigger.
    std::size_t literal;     // Where that starts.
    bool is_match;           // The literal is all that the rule asks for.
  };
  // Calls `on_hit(hit)` for the triggers that start in [first, end), in order, until it returns
  // false. It passes over those of an owner that is not `wanted`. If `open`, more text may come.
  template <class Wanted, class OnHit>
  void for_each_hit(std::string_view text, std::size_t first, std::size_t end, bool open,
                    Wanted wanted, OnHit on_hit) const {
    if (!finder_) return;
    bool goes_on = true;
    finder_->for_each_place(text, first, end, [&](std::size_t place, unsigned lengths) {
      finder_->keys_at(text, place, lengths, [&](std::uint32_t key, std::size_t length) {
        for (std::uint32_t at = firsts_[key]; at < firsts_[key + 1] && goes_on; ++at) {
          const Entry& entry = entries_[at];
          if (!wanted(entry.owner) || place < entry.offset) continue;
          const std::string_view rest = text.substr(place - entry.offset);
          const bool is_whole = rest.size() >= entry.length;
          if ((is_whole || (open && !entry.exact)) && has_literal(entry, rest))
            goes_on =
                on_hit(Hit{entry.owner, place, place + length, place - entry.offset, entry.exact});
        }
      });
      return goes_on ? place + 1 : nowhere;
    });
  }

  std::size_t triggers() const { return firsts_.empty() ? 0 : firsts_.size() - 1; }
  std::size_t bytes() const;
  std::string describe() const { return finder_ ? finder_->describe() : ""; }

 private:
  struct Entry {
    std::uint32_t owner, literal;  // The literal is `length` numbers of sets, from this one on.
    std::uint8_t length, offset;
    bool exact;
  };

  // As far as the text goes.
  bool has_literal(const Entry& entry, std::string_view text) const {
    const std::size_t length = std::min<std::size_t>(entry.length, text.size());
    const std::uint32_t* const sets = literals_.data() + entry.literal;
    tuning::count_reads(1);
    for (std::size_t at = 0; at < length; ++at) {
      if (!sets_[sets[at]].contains(charset::bytes_of(text)[at])) return false;
    }
    return true;
  }

  std::optional<KeyFinder> finder_;
  std::vector<Entry> entries_;         // In the order of their keys.
  std::vector<std::uint32_t> firsts_;  // By key, the first of its entries.
  std::vector<std::uint32_t> literals_;
  std::vector<scan::ByteSet> sets_;
  // Only until it is finished.
  std::vector<std::pair<std::string, Entry>> added_;
  std::map<scan::ByteSet, std::uint32_t> set_numbers_;
};

}  // namespace brzo::search::rules
