// The budgets of construction, and the seats at growing tables.
#include "search/tables.hpp"

#include <algorithm>
#include <string>
#include <thread>

#include "scan/loops.hpp"
#include "table/minimise.hpp"

namespace brzo::search {
namespace {

// Any table gets a few milliseconds of work, and one with a few thousand states gets some tens.
constexpr std::size_t work_for_any = 1'000'000;
constexpr std::size_t work_for_small = 16'000'000;
constexpr std::size_t rows_of_small = 5000;

// The seat that this thread found free last time. Threads that collide move apart.
thread_local std::size_t usual_seat = 0;

}  // namespace

void Tables::settle(Job job) const {
  const std::scoped_lock lock(mutex_);
  Shelf& shelf = shelves_[static_cast<std::size_t>(job)];
  if (shelf.settled.load(std::memory_order_relaxed)) return;
  const std::size_t left = settings_.bytes - std::min(settings_.bytes, finished_bytes_.load());
  const bool must_finish = settings_.must_finish;
  // Each table has a fixed share, so that whether it is finished does not depend on the others.
  const std::size_t share = settings_.bytes / (job == Job::search ? 2 : 8);
  auto builder =
      std::make_unique<table::Builder>(settings_.source, job, must_finish ? left : share);
  const bool is_finished = builder->finish([&] {
    if (must_finish) builder->check_budget("finishing every table, as require_full_table asks,");
    const std::size_t most =
        builder->table().rows() < rows_of_small ? work_for_small : work_for_any;
    return must_finish || builder->automaton().work() < most;
  });
  if (is_finished) {
    shelve(job, table::minimise(builder->table(), job).table);
  } else {
    // What has been explored is the part nearest the start, so the first thread goes on with it.
    add_seats(shelf);
    builder->set_budget(growth_budget(job));
    if (!builder->full()) shelf.seats[0].builder = std::move(builder);
    shelf.seated.store(true, std::memory_order_release);
  }
  shelf.settled.store(true, std::memory_order_release);
}

void Tables::shelve(Job job, table::Table table) const {
  if (job == Job::whole && settings_.shortcuts && table.rows() <= scan::ShiftTable::most_rows) {
    shift_table_ = std::make_unique<scan::ShiftTable>(table, settings_.first_wide);
  }
  if (settings_.shortcuts) scan::mark_loops(table, job, settings_.first_wide);
  auto& shelved = shelves_[static_cast<std::size_t>(job)].table;
  shelved = std::make_unique<table::Table>(std::move(table));
  finished_bytes_ += shelved->bytes();
}

void Tables::adopt(Job job, std::optional<table::Table> table) {
  if (table) shelve(job, std::move(*table));
  shelves_[static_cast<std::size_t>(job)].settled = true;
}

void Tables::add_seats(Shelf& shelf) const {
  static const std::size_t count =
      std::bit_ceil(4 * std::max(std::thread::hardware_concurrency(), 8U));
  if (shelf.seats.empty()) shelf.seats = std::vector<Seat>(count);
}

// Arrays grow by doubling, so a builder may hold up to twice what it counts.
std::size_t Tables::growth_budget(Job job) const {
  if (job != Job::search) return settings_.bytes / 16;
  const auto& finished = shelves_[static_cast<std::size_t>(job)].table;
  return (settings_.bytes / 2 - std::min(settings_.bytes / 2, finished ? finished->bytes() : 0)) /
         2;
}

Walker Tables::growing(Job job) const {
  Shelf& shelf = shelves_[static_cast<std::size_t>(job)];
  if (!shelf.seated.load(std::memory_order_acquire)) {
    finished(job);
    const std::scoped_lock lock(mutex_);
    add_seats(shelf);
    shelf.seated.store(true, std::memory_order_release);
  }
  const std::size_t last = shelf.seats.size() - 1;
  std::size_t number = usual_seat;
  while (shelf.seats[number].taken.exchange(true, std::memory_order_acquire)) {
    usual_seat = number = (number + 1) & last;
    if (number == 0) std::this_thread::yield();
  }
  Seat& seat = shelf.seats[number];
  if (seat.builder) return Walker(seat);
  try {
    seat.builder = std::make_unique<table::Builder>(settings_.source, job, growth_budget(job));
  } catch (...) {
    seat.taken.store(false, std::memory_order_release);
    throw;
  }
  return Walker(seat);
}

const scan::WideLanes& Tables::wide_lanes(const table::Table& any_table) const {
  if (!has_wide_lanes_.load(std::memory_order_acquire)) {
    const std::scoped_lock lock(mutex_);
    if (!wide_lanes_) wide_lanes_ = std::make_unique<scan::WideLanes>(any_table);
    has_wide_lanes_.store(true, std::memory_order_release);
  }
  return *wide_lanes_;
}

TableInfo Tables::info() const {
  TableInfo info{0, 0, true};
  for (std::size_t number = 0; number < table::job_count; ++number) {
    const auto job = static_cast<Job>(number);
    if (!settled(job)) continue;
    Walker each = walker(job);
    // Neither the row of unknowns nor the dead state counts.
    info.states += each.table().rows() - 2;
    info.bytes += each.grows()
                      ? each.change([](table::Builder& builder) { return builder.bytes(); })
                      : each.table().bytes();
    info.complete = info.complete && !each.grows();
  }
  return info;
}

}  // namespace brzo::search
