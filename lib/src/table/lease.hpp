// One thread's hold on a table: a finished one that all threads share, or a growing one of its own.
#pragma once

#include <memory>
#include <span>
#include <utility>

#include "table/explorer.hpp"
#include "table/pool.hpp"

namespace brzo::table {

class Lease {
 public:
  explicit Lease(const Table& finished) : table_(&finished) {}
  Lease(std::unique_ptr<Explorer> explorer, Pool& pool)
      : table_(&explorer->table()), explorer_(std::move(explorer)), pool_(&pool) {}
  Lease(Lease&&) = default;
  Lease& operator=(Lease&& other) noexcept {
    std::swap(table_, other.table_);
    std::swap(explorer_, other.explorer_);
    std::swap(pool_, other.pool_);
    return *this;
  }
  ~Lease() {
    if (explorer_ && pool_ != nullptr) pool_->give_back(std::move(explorer_));
  }

  const Table& table() const { return *table_; }
  bool grows() const { return explorer_ != nullptr; }
  std::size_t flushes() const { return grows() ? explorer_->flushes() : 0; }
  // Whether the next `fill` starts the table afresh.
  bool full() const { return explorer_->full(); }

  // Calls `change(explorer)`. If that throws, the explorer may be half changed, and is not reused.
  template <class Change>
  auto change(Change change) {
    Pool* const pool = std::exchange(pool_, nullptr);
    auto result = change(*explorer_);
    pool_ = pool;
    return result;
  }

  // Fills in the unknown cell of `kept[0]`. Only the states in `kept` stay valid, changed in place.
  Cell fill(std::span<StateId> kept, ClassId symbol) {
    return change([&](Explorer& explorer) {
      if (explorer.full()) explorer.flush(kept);
      return explorer.fill(kept[0], symbol);
    });
  }
  Cell step(StateId& state, ClassId symbol) {
    const Cell cell = table_->cell(state, symbol);
    return cell != unknown ? cell : fill({&state, 1}, symbol);
  }

 private:
  const Table* table_;
  std::unique_ptr<Explorer> explorer_;
  Pool* pool_ = nullptr;
};

}  // namespace brzo::table
