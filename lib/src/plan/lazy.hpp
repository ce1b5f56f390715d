// A value that the first call to need it makes, and all threads then share.
#pragma once

#include <atomic>
#include <memory>

namespace brzo::plan {

template <class Value>
class Lazy {
 public:
  Lazy() = default;
  Lazy(const Lazy&) = delete;
  ~Lazy() { std::unique_ptr<const Value>(peek()).reset(); }

  // Null if it is not made yet.
  const Value* peek() const { return value_.load(std::memory_order_acquire); }

  // `make()` gives a unique_ptr. Threads that race may each call it; one result is kept.
  template <class Make>
  const Value& get(Make make) const {
    const Value* const known = peek();
    return known != nullptr ? *known : publish(make);
  }

 private:
  template <class Make>
  [[gnu::noinline]] const Value& publish(Make make) const {
    std::unique_ptr<const Value> made = make();
    const Value* first = nullptr;
    const bool wins = value_.compare_exchange_strong(first, made.get(), std::memory_order_acq_rel);
    return wins ? *made.release() : *first;
  }

  mutable std::atomic<const Value*> value_ = nullptr;
};

}  // namespace brzo::plan
