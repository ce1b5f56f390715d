// The tables of one regex. Each is built once, by the first call that needs it: finished and shared
// if that is within budget, and else as a lazy DFA, which each thread fills in for itself.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

#include "derive/carrying.hpp"
#include "table/lease.hpp"

namespace brzo::table {

struct Usage {
  std::size_t states = 0;
  std::size_t bytes = 0;
  bool complete = true;

  Usage& operator+=(const Usage& more) {
    states += more.states;
    bytes += more.bytes;
    complete = complete && more.complete;
    return *this;
  }
};

class Tables {
 public:
  struct Settings {
    Source source;  // Unless it is of a part, its symbols and what it carries are left to this.
    bool unicode;
    bool may_be_empty;
    Budget* budget;
    std::size_t bytes;           // Of the budget, what these tables divide among them.
    const RowLimits* most_rows;  // Null if only the bytes limit them.
    std::size_t more_work;       // What finishing a table may take, beyond the usual.
    bool must_finish;
    bool skips;
    bool carries;
    bool prefiltered;  // A search mostly walks just where a prefilter points.
  };

  explicit Tables(const Settings& settings);
  Tables(const Tables&) = delete;
  ~Tables();

  const Source& source() const { return settings_.source; }
  const derive::Symbols& symbols() const { return *settings_.source.symbols; }
  // Whether a table that reads forward may have a test.
  bool has_tests() const { return carrying_.has_tests; }
  // The settings for the tables of a lookaround's body.
  Settings settings_of(derive::LookId look) const;
  // Bytes below this have columns of their own; from there on they begin a UTF-8 sequence. It is
  // 256 for bytes, and also where all that is not ASCII acts alike.
  unsigned first_wide() const { return first_wide_; }

  // The finished table, or null if it is past its limits.
  const Table* finished(Kind kind) const {
    if (!was_tried(kind)) try_to_finish(kind);
    return entry(kind).table.get();
  }
  bool was_tried(Kind kind) const { return entry(kind).was_tried.load(std::memory_order_acquire); }

  Lease lease(Kind kind) const {
    const Table* const table = finished(kind);
    return table != nullptr ? Lease(*table, first_wide_) : lazy(kind);
  }
  // A lazy DFA, even if there is a finished table: only it knows what its states are made of.
  Lease lazy(Kind kind) const;

  // Takes a table that was built earlier, or the word that it is too large.
  void adopt(Kind kind, std::optional<Table> table);

  // Of the finished tables, and of those that the calling thread grows.
  Usage usage() const;

 private:
  struct Entry {
    std::atomic<bool> was_tried = false;
    std::unique_ptr<const Table> table;
    std::atomic<Pool*> pool = nullptr;
  };

  Entry& entry(Kind kind) const { return entries_[static_cast<std::size_t>(kind)]; }
  std::size_t most_rows_of(Kind kind) const {
    return settings_.most_rows != nullptr ? (*settings_.most_rows)[static_cast<std::size_t>(kind)]
                                          : any_rows;
  }
  void try_to_finish(Kind kind) const;
  void keep(Kind kind, Table table) const;

  Settings settings_;
  std::optional<derive::Symbols> symbols_;
  derive::Carrying carrying_;
  unsigned first_wide_;
  mutable std::mutex mutex_;  // Held while something is built.
  mutable std::array<Entry, kind_count> entries_;
};

}  // namespace brzo::table
