// One thread's hold on a table, for the length of a call.
#pragma once

#include <atomic>
#include <memory>
#include <span>
#include <utility>

#include "table/builder.hpp"

namespace brzo::search {

// A builder that one thread at a time may use. It has a cache line to itself.
struct alignas(64) Seat {
  std::atomic<bool> taken = false;
  std::unique_ptr<table::Builder> builder;
};

class Walker {
 public:
  Walker() = default;
  explicit Walker(const table::Table& finished) : table_(&finished) {}
  // The seat is taken already, and has a builder.
  explicit Walker(Seat& seat)
      : table_(&seat.builder->table()), builder_(std::move(seat.builder)), seat_(&seat) {}
  Walker(Walker&& other) noexcept { *this = std::move(other); }
  Walker& operator=(Walker&& other) noexcept {
    std::swap(table_, other.table_);
    std::swap(builder_, other.builder_);
    std::swap(seat_, other.seat_);
    return *this;
  }
  ~Walker() {
    if (seat_ == nullptr) return;
    if (!changing_) seat_->builder = std::move(builder_);
    seat_->taken.store(false, std::memory_order_release);
  }

  const table::Table& table() const { return *table_; }
  bool grows() const { return builder_ != nullptr; }
  // Whether the next `fill` starts the table afresh.
  bool full() const { return builder_->full(); }
  // Gives up the seat and keeps the builder, so as to outlast the call.
  void detach() {
    if (seat_ != nullptr)
      std::exchange(seat_, nullptr)->taken.store(false, std::memory_order_release);
  }

  // Calls `change(builder)`. If that throws, the builder may be half changed, and is not reused.
  template <class Change>
  auto change(Change change) {
    changing_ = true;
    auto result = change(*builder_);
    changing_ = false;
    return result;
  }

  // Fills in the unknown cell of `kept[0]`. Only the states in `kept` stay valid, changed in place.
  table::Cell fill(std::span<table::StateId> kept, table::ClassId symbol) {
    return change([&](table::Builder& builder) {
      if (builder.full()) builder.flush(kept);
      return builder.fill(kept[0], symbol);
    });
  }
  table::Cell step(table::StateId& state, table::ClassId symbol) {
    const table::Cell cell = table_->cell(state, symbol);
    return cell != table::unknown ? cell : fill({&state, 1}, symbol);
  }

 private:
  const table::Table* table_ = nullptr;
  std::unique_ptr<table::Builder> builder_;
  Seat* seat_ = nullptr;
  bool changing_ = false;
};

}  // namespace brzo::search
