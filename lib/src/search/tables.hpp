// The tables of one regex. Each is built once, by the first call that needs it: finished and shared
// if that is within budget, and else grown by each thread for itself.
#pragma once

#include <array>
#include <atomic>
#include <brzo/regex.hpp>
#include <mutex>
#include <optional>
#include <vector>

#include "scan/lanes.hpp"
#include "scan/shift_table.hpp"
#include "search/walker.hpp"

namespace brzo::search {

using table::Job;

class Tables {
 public:
  struct Settings {
    table::Source source;
    std::size_t bytes;
    bool must_finish;
    bool shortcuts;
    unsigned first_wide;
  };

  explicit Tables(const Settings& settings) : settings_(settings) {}

  const table::Source& source() const { return settings_.source; }
  // The finished table, or null if it is too large.
  const table::Table* finished(Job job) const {
    const Shelf& shelf = shelves_[static_cast<std::size_t>(job)];
    if (!shelf.settled.load(std::memory_order_acquire)) settle(job);
    return shelf.table.get();
  }
  bool settled(Job job) const {
    return shelves_[static_cast<std::size_t>(job)].settled.load(std::memory_order_acquire);
  }
  Walker walker(Job job) const {
    const table::Table* const table = finished(job);
    return table != nullptr ? Walker(*table) : growing(job);
  }
  // A growing table, even if there is a finished one: only it knows what its states are made of.
  Walker growing(Job job) const;
  // Takes a table that was built earlier, or the word that it is too large.
  void adopt(Job job, std::optional<table::Table> table);

  // The finished table for whole matches in this form, if it is that small.
  const scan::ShiftTable* shift_table() const { return shift_table_.get(); }
  const scan::WideLanes& wide_lanes(const table::Table& any_table) const;
  TableInfo info() const;

 private:
  struct Shelf {
    std::atomic<bool> settled = false;
    std::atomic<bool> seated = false;
    std::unique_ptr<const table::Table> table;
    std::vector<Seat> seats;
  };

  void settle(Job job) const;
  void shelve(Job job, table::Table table) const;
  void add_seats(Shelf& shelf) const;
  std::size_t growth_budget(Job job) const;

  Settings settings_;
  mutable std::mutex mutex_;  // Held while something is built.
  mutable std::array<Shelf, table::job_count> shelves_;
  mutable std::atomic<std::size_t> finished_bytes_ = 0;
  mutable std::unique_ptr<const scan::ShiftTable> shift_table_;
  mutable std::unique_ptr<const scan::WideLanes> wide_lanes_;
  mutable std::atomic<bool> has_wide_lanes_ = false;
};

}  // namespace brzo::search
