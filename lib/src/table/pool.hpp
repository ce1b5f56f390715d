// Growing tables that wait for their next use. A thread mostly gets back the one that it left.
#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <memory>
#include <thread>
#include <vector>

#include "table/explorer.hpp"
#include "table/thread_number.hpp"

namespace brzo::table {

class Pool {
 public:
  Pool() : slots_(slot_count()) {}
  Pool(const Pool&) = delete;
  ~Pool() {
    for (Slot& slot : slots_) std::unique_ptr<Explorer>(slot.idle.load()).reset();
  }

  // Null if none is idle.
  std::unique_ptr<Explorer> take() {
    const std::size_t own = thread_number();
    for (std::size_t tried = 0; tried < slots_.size(); ++tried) {
      std::atomic<Explorer*>& idle = slot(own + tried);
      if (idle.load(std::memory_order_relaxed) == nullptr) continue;
      if (Explorer* const found = idle.exchange(nullptr, std::memory_order_acquire)) {
        return std::unique_ptr<Explorer>(found);
      }
    }
    return nullptr;
  }

  void give_back(std::unique_ptr<Explorer> explorer) {
    const std::size_t own = thread_number();
    Explorer* const given = explorer.release();
    for (std::size_t tried = 0; tried < slots_.size(); ++tried) {
      Explorer* none = nullptr;
      if (slot(own + tried).compare_exchange_strong(none, given, std::memory_order_release)) return;
    }
    explorer.reset(given);
  }

 private:
  struct alignas(64) Slot {
    std::atomic<Explorer*> idle = nullptr;
  };

  static std::size_t slot_count() {
    static const std::size_t count =
        std::bit_ceil(2 * std::max(std::thread::hardware_concurrency(), 4U));
    return count;
  }
  std::atomic<Explorer*>& slot(std::size_t number) {
    return slots_[number & (slots_.size() - 1)].idle;
  }

  std::vector<Slot> slots_;
};

}  // namespace brzo::table
