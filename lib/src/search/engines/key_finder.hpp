// Finds where any of many strings start. A prefilter points to the likely places, if one suits the
// strings and for as long as it suits the text; otherwise the dictionary scans for itself.
#pragma once

#include <span>
#include <string_view>

#include "charset/utf8.hpp"
#include "plan/analysis.hpp"
#include "scan/dictionary.hpp"
#include "search/search.hpp"

namespace brzo::search {

class KeyFinder {
 public:
  KeyFinder(std::span<const std::string_view> keys, bool folds, const plan::Analysis& analysis);

  const scan::Dictionary& dictionary() const { return dictionary_; }
  std::string describe() const;

  // Calls `visit(place, lengths)` in order for the places in [from, to) where a key may start. It
  // returns the place to go on from, or a later one than `to` to stop. `lengths` is for `keys_at`.
  template <class Visit>
  void for_each_place(std::string_view text, std::size_t from, std::size_t to, Visit visit) const {
    const std::uint8_t* const begin = charset::bytes_of(text);
    const std::uint8_t* const end = begin + text.size();
    to = std::min(to, text.size() + 1 - std::min(text.size() + 1, dictionary_.shortest()));
    const std::uint8_t* const seen_to = begin + std::min(text.size(), to + 2 * scan::max_sequence);
    tuning::Backoff backoff;
    for (std::size_t pause = 0; from < to;) {
      if (pause == 0 && prefilter_.pairs() != nullptr) {
        const std::size_t base = from;
        std::size_t last = from;
        const auto size = std::min(text.size(), to + 7) - base;
        prefilter_.pairs()->for_each_place(begin + base, size, [&](std::size_t at, unsigned) {
          const std::size_t place = base + at;
          if (place < from || place >= to) return place < to;
          const unsigned lengths = dictionary_.lengths_at(begin, begin + place, end);
          from = lengths == 0 ? place + 1 : visit(place, lengths);
          pause =
              backoff.charge(tuning::dictionary_terms, lengths == 0 ? tuning::pair_miss_cost : 0,
                             place - std::exchange(last, place), shrink_);
          return pause == 0 && from < to;
        });
        tuning::count_reads((pause == 0 && from < to ? to : last) - base);
        if (pause == 0 || from >= to) return;
      }
      if (!prefilter_.on() || to - from < shortest_prefiltered) pause = to - from;
      if (pause == 0) {
        const scan::Hit hit = prefilter_.find(begin + from, seen_to);
        if (hit.at == nullptr || hit.at >= begin + to) return;
        const auto place = static_cast<std::size_t>(hit.at - begin);
        pause = backoff.charge(tuning::dictionary_terms,
                               hit.buckets == 0 ? nowhere / 4 : tuning::dictionary_hit_cost,
                               place - from, shrink_);
        from = visit(place, dictionary_.lengths_at(begin, hit.at, end));
        continue;
      }
      for (const std::size_t stop = std::min(to, from + std::exchange(pause, 0)); from < stop;) {
        const std::size_t base = from;
        const std::size_t size = std::min(scan::Dictionary::block, to - base);
        scan::Dictionary::Lengths lengths;
        for (std::uint64_t left = dictionary_.scan(begin, begin + base, size, end, lengths);
             left != 0 && from < to; left &= left - 1) {
          const auto at = static_cast<std::size_t>(std::countr_zero(left));
          if (base + at >= from) from = visit(base + at, lengths[at]);
        }
        from = std::max(from, base + size);
      }
    }
  }

  template <class Visit>
  void keys_at(std::string_view text, std::size_t place, unsigned lengths, Visit visit) const {
    const std::uint8_t* const begin = charset::bytes_of(text);
    dictionary_.keys_at(begin, begin + place, begin + text.size(), lengths, visit);
  }

 private:
  static constexpr std::size_t shortest_prefiltered = 48;

  scan::Dictionary dictionary_;
  plan::Prefilter prefilter_;
  unsigned shrink_;
};

}  // namespace brzo::search
