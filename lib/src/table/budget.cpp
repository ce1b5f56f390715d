// Handing lazy DFAs to threads, and dropping idle ones that a thread has too many of.
#include "table/budget.hpp"

#include <algorithm>
#include <bit>
#include <thread>

#include "table/thread_number.hpp"

namespace brzo::table {
namespace {

std::size_t slot_count() {
  static const std::size_t count =
      std::bit_ceil(2 * std::max(std::thread::hardware_concurrency(), 4U));
  return count;
}

}  // namespace

Pool::Pool(Budget& budget) : budget_(budget), slots_(slot_count()) {}

Pool::~Pool() {
  for (std::size_t slot = 0; slot < slots_.size(); ++slot) take_from(slot);
}

std::unique_ptr<Explorer> Pool::take_from(std::size_t slot) {
  std::atomic<Explorer*>& idle = slots_[slot & (slots_.size() - 1)].idle;
  if (idle.load(std::memory_order_relaxed) == nullptr) return nullptr;
  return std::unique_ptr<Explorer>(idle.exchange(nullptr, std::memory_order_acquire));
}

std::unique_ptr<Explorer> Pool::take() {
  const std::size_t own = thread_number();
  for (std::size_t tried = 0; tried < slots_.size(); ++tried) {
    if (std::unique_ptr<Explorer> found = take_from(own + tried)) return found;
  }
  return nullptr;
}

void Pool::put(std::unique_ptr<Explorer> explorer) {
  const std::size_t own = thread_number();
  Explorer* const given = explorer.release();
  for (std::size_t tried = 0; tried < slots_.size(); ++tried) {
    Explorer* none = nullptr;
    std::atomic<Explorer*>& idle = slots_[(own + tried) & (slots_.size() - 1)].idle;
    if (idle.compare_exchange_strong(none, given, std::memory_order_release)) return;
  }
  explorer.reset(given);
}

void Pool::give_back(std::unique_ptr<Explorer> explorer) {
  const std::size_t grown = explorer->take_growth();
  put(std::move(explorer));
  if (grown > 0) budget_.note_growth(grown, *this);
}

Pool& Budget::add_pool() {
  const std::scoped_lock lock(mutex_);
  grown_.resize(slot_count());
  pools_.push_back(std::make_unique<Pool>(*this));
  pool_count_ = pools_.size();
  return *pools_.back();
}

// The idle tables of a thread keep to half of what is left. They are added up only once they have
// grown by a quarter of that, so that it costs little beside the growing. Those that no call has
// used since the last time are the first to go.
void Budget::note_growth(std::size_t bytes, Pool& last_used) {
  const std::size_t slot = thread_number() & (slot_count() - 1);
  const std::scoped_lock lock(mutex_);
  grown_[slot] += bytes;
  if (grown_[slot] <= left() / 8) return;
  grown_[slot] = 0;
  struct Idle {
    Pool* pool;
    std::unique_ptr<Explorer> explorer;
    int rank;
  };
  std::vector<Idle> all;
  for (const std::unique_ptr<Pool>& pool : pools_) {
    std::unique_ptr<Explorer> idle = pool->take_from(slot);
    const int rank = !idle ? 0 : !idle->take_use() ? 2 : pool.get() == &last_used ? 0 : 1;
    if (idle) all.push_back({pool.get(), std::move(idle), rank});
  }
  std::ranges::stable_sort(all, {}, &Idle::rank);
  std::size_t kept = 0;
  std::size_t count = 0;
  for (Idle& each : all) {
    const std::size_t held = each.explorer->held_bytes();
    // However small the budget, one call may need a few tables with their first rows.
    const bool is_needed = ++count <= most_shares && held < (16 << 10);
    if (count > 1 && !is_needed && kept + held > left() / 2) continue;
    kept += held;
    each.pool->put(std::move(each.explorer));
  }
}

}  // namespace brzo::table
