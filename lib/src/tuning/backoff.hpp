// Pausing a shortcut that does not pay on the text at hand.
//
// A prefilter for `\w+ing` jumps to each `ing`. That is fast in most text, but in `inginging…` each
// jump passes three bytes and costs as much as scanning forty. The losses add up, and the search
// does without the prefilter for the next 2 KB. If that happens again, the pause is twice as long.
//
// This is about speed alone. What keeps a search linear is search/ledger.hpp.
#pragma once

#include <algorithm>
#include <cstddef>

namespace brzo::tuning {

// Losses and gains are in the time that the other way takes over one byte. Pauses are in bytes.
struct BackoffTerms {
  std::ptrdiff_t most_loss;  // At this loss the shortcut pauses.
  std::ptrdiff_t
      most_gain;  // No more than this is saved up. At this gain, pauses start short again.
  std::size_t first_pause, longest_pause;
};

class Backoff {
 public:
  // Notes one use, which cost so much and passed so many bytes. Returns for how many bytes to
  // pause, which is mostly none. `shrink` is as plan::Tuning has it.
  std::size_t charge(const BackoffTerms& terms, std::size_t cost, std::size_t bytes,
                     unsigned shrink) {
    loss_ += static_cast<std::ptrdiff_t>(cost) - static_cast<std::ptrdiff_t>(bytes);
    if (loss_ <= -terms.most_gain) *this = Backoff(-terms.most_gain);
    if (loss_ <= terms.most_loss >> shrink) return 0;
    loss_ = 0;
    pause_ = std::clamp(2 * pause_, terms.first_pause, terms.longest_pause);
    return (pause_ >> shrink) + 1;
  }

  Backoff() = default;

 private:
  explicit Backoff(std::ptrdiff_t loss) : loss_(loss) {}

  std::ptrdiff_t loss_ = 0;
  std::size_t pause_ = 0;
};

}  // namespace brzo::tuning
