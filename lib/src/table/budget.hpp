// `table_bytes`, shared by all the tables of one regex: those of its lookarounds and rules too.
//
// Finished tables are shared by all threads, and take their bytes for good. A lazy DFA belongs to
// one thread for the length of a call, and waits in a pool between calls. So a thread has one of
// each kind, however many iterators and streams it has open.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "table/explorer.hpp"

namespace brzo::table {

class Budget;

// The idle lazy DFAs of one kind. A thread mostly gets back the one that it left.
class Pool {
 public:
  explicit Pool(Budget& budget);
  Pool(const Pool&) = delete;
  ~Pool();

  // Null if none is idle.
  std::unique_ptr<Explorer> take();
  void give_back(std::unique_ptr<Explorer> explorer);

 private:
  friend class Budget;

  struct alignas(64) Slot {
    std::atomic<Explorer*> idle = nullptr;
  };

  std::unique_ptr<Explorer> take_from(std::size_t slot);
  void put(std::unique_ptr<Explorer> explorer);

  Budget& budget_;
  std::vector<Slot> slots_;
};

class Budget {
 public:
  explicit Budget(std::size_t bytes) : bytes_(bytes) {}

  // What finished tables have not taken.
  std::size_t left() const { return bytes_ - std::min(bytes_, finished_.load()); }
  // What one more may take, if it is to leave a quarter of the whole for lazy DFAs.
  std::size_t room_to_finish() const { return left() - std::min(left(), bytes_ / 4); }
  void add_finished(std::size_t bytes) { finished_ += bytes; }
  void remove_finished(std::size_t bytes) { finished_ -= bytes; }

  // What one lazy DFA may count. Its arrays grow by doubling, so it may hold twice that.
  std::size_t lazy_share() const {
    return left() / 2 / std::min<std::size_t>(pool_count_.load(), most_shares);
  }
  Pool& add_pool();

 private:
  friend class Pool;

  // With more pools than this, the shares overlap, and idle tables are dropped to make up for it.
  static constexpr std::size_t most_shares = 4;

  void note_growth(std::size_t bytes, Pool& last_used);

  std::size_t bytes_;
  std::atomic<std::size_t> finished_ = 0, pool_count_ = 0;
  std::mutex mutex_;  // For the rest.
  std::vector<std::unique_ptr<Pool>> pools_;
  std::vector<std::size_t> grown_;  // By slot, the bytes since its idle tables were last added up.
};

}  // namespace brzo::table
