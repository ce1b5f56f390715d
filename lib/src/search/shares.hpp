// Shared ownership that threads can take without all counting in one cache line.
#pragma once

#include <array>
#include <atomic>
#include <memory>

namespace brzo::search {

// A number for the calling thread; threads get them in turn.
inline unsigned thread_number() {
  static std::atomic<unsigned> next = 0;
  thread_local unsigned number = 0;
  if (number == 0) number = next.fetch_add(1, std::memory_order_relaxed) + 1;
  return number;
}

template <class Value>
class Shares {
 public:
  explicit Shares(const std::shared_ptr<const Value>& value) {
    // The padding keeps each count off the cache line of the next.
    struct Padded {
      std::shared_ptr<const Value> value;
      std::array<char, 96> padding;
    };
    for (std::shared_ptr<const Value>& share : shares_) {
      share = {std::make_shared<Padded>(Padded{value, {}}), value.get()};
    }
  }

  const std::shared_ptr<const Value>& mine() const {
    return shares_[thread_number() % shares_.size()];
  }

 private:
  std::array<std::shared_ptr<const Value>, 16> shares_;
};

}  // namespace brzo::search
