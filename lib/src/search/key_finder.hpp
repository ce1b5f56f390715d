// Finds where any of many strings start. A prefilter points to the likely places, if one suits the
// strings and for as long as it suits the text; otherwise the dictionary scans for itself.
#pragma once

#include <span>
#include <string_view>

#include "charset/utf8.hpp"
#include "plan/analysis.hpp"
#include "scan/dictionary.hpp"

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
    // The prefilter is asked for as long as it passes enough text for each place that it gives.
    std::ptrdiff_t credit = most_credit / 4;
    for (std::size_t pause = 1024; from < to;) {
      const bool asks = prefilter_.on() && to - from >= shortest_prefiltered;
      if (asks && credit > 0) {
        const scan::Hit hit = prefilter_.find(begin + from, seen_to);
        if (hit.at == nullptr || hit.at >= begin + to) return;
        const auto place = static_cast<std::size_t>(hit.at - begin);
        credit = hit.buckets == 0
                     ? 0
                     : std::min(credit + static_cast<std::ptrdiff_t>(place - from) - hit_cost,
                                most_credit);
        from = visit(place, dictionary_.lengths_at(begin, hit.at, end));
        continue;
      }
      for (const std::size_t stop = asks ? std::min(to, from + pause) : to; from < stop;) {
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
      credit = most_credit / 4;
      pause *= 2;
    }
  }

  template <class Visit>
  void keys_at(std::string_view text, std::size_t place, unsigned lengths, Visit visit) const {
    const std::uint8_t* const begin = charset::bytes_of(text);
    dictionary_.keys_at(begin, begin + place, begin + text.size(), lengths, visit);
  }

 private:
  // In the time that the dictionary takes to scan one byte.
  static constexpr std::ptrdiff_t hit_cost = 30;
  static constexpr std::ptrdiff_t most_credit = 2000;
  static constexpr std::size_t shortest_prefiltered = 48;

  scan::Dictionary dictionary_;
  plan::Prefilter prefilter_;
};

}  // namespace brzo::search
