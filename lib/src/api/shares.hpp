// Shared ownership that threads can take without all counting in one cache line.
#pragma once

#include <array>
#include <memory>

#include "plan/lazy.hpp"
#include "table/thread_number.hpp"

namespace brzo::detail {

template <class Value>
class Shares {
 public:
  explicit Shares(std::shared_ptr<const Value> value) : first_(std::move(value)) {}

  // The thread that made it counts in the value's own line, and the others in lines made for them.
  const std::shared_ptr<const Value>& mine() const {
    const unsigned thread = table::thread_number();
    return thread == maker_ ? first_ : others()[thread % std::tuple_size_v<Others>];
  }

 private:
  using Others = std::array<std::shared_ptr<const Value>, 16>;

  const Others& others() const {
    return others_.get([&] {
      // The padding keeps each count off the cache line of the next.
      struct Padded {
        std::shared_ptr<const Value> value;
        std::array<char, 96> padding;
      };
      auto made = std::make_unique<Others>();
      for (std::shared_ptr<const Value>& share : *made)
        share = {std::make_shared<Padded>(Padded{first_, {}}), first_.get()};
      return made;
    });
  }

  std::shared_ptr<const Value> first_;
  unsigned maker_ = table::thread_number();
  plan::Lazy<Others> others_;
};

}  // namespace brzo::detail
