// The tables of one regex. Each is built once, by the first call that needs it: finished and shared
// if that is within budget, and else grown by each thread for itself.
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
  static constexpr std::size_t any_rows = ~std::size_t{0};

  struct Settings {
    Source source;  // Unless it is of a part, its symbols and what it carries are left to this.
    bool unicode;
    bool may_be_empty;
    std::size_t bytes;
    bool must_finish;
    bool skips;
    bool carries;
    bool prefiltered;  // A search mostly walks just where a prefilter points.
  };

  explicit Tables(const Settings& settings);

  const Source& source() const { return settings_.source; }
  const derive::Symbols& symbols() const { return *settings_.source.symbols; }
  // Whether a table that reads forward may have a question.
  bool asks() const { return carrying_.asks; }
  // The settings for the tables of a lookaround's body.
  Settings settings_of(derive::LookId look) const;
  // Bytes below this have columns of their own; from there on they begin a UTF-8 sequence. It is
  // 256 for bytes, and also where all that is not ASCII acts alike.
  unsigned first_wide() const { return first_wide_; }

  // The finished table, or null if it is too large. The first call for a kind decides that, and it
  // gives up past `most_rows`.
  const Table* finished(Kind kind, std::size_t most_rows = any_rows) const {
    if (!settled(kind)) settle(kind, most_rows);
    return entry(kind).table.get();
  }
  bool settled(Kind kind) const { return entry(kind).settled.load(std::memory_order_acquire); }
  Lease lease(Kind kind) const {
    const Table* const table = finished(kind);
    return table != nullptr ? Lease(*table) : growing(kind);
  }
  // A growing table, even if there is a finished one: only it knows what its states are made of.
  Lease growing(Kind kind) const;
  // Whether some growing table has filled up, or is well on its way. Its users say so.
  bool refills() const { return refills_.load(std::memory_order_relaxed); }
  void note_growth(const Lease& lease) const {
    if (lease.full() || lease.table().rows() > 10'000) note_refilling();
  }
  void note_refilling() const {
    if (!refills()) refills_.store(true, std::memory_order_relaxed);
  }
  // Takes a table that was built earlier, or the word that it is too large.
  void adopt(Kind kind, std::optional<Table> table);

  // Of the finished tables, and of those that the calling thread grows.
  Usage usage() const;

 private:
  struct Entry {
    std::atomic<bool> settled = false;
    std::atomic<bool> has_pool = false;
    std::unique_ptr<const Table> table;
    std::unique_ptr<Pool> pool;
  };

  Entry& entry(Kind kind) const { return entries_[static_cast<std::size_t>(kind)]; }
  void settle(Kind kind, std::size_t most_rows) const;
  void keep(Kind kind, Table table) const;
  std::size_t bytes_left() const;

  Settings settings_;
  std::optional<derive::Symbols> symbols_;
  derive::Carrying carrying_;
  unsigned first_wide_;
  mutable std::mutex mutex_;  // Held while something is built.
  mutable std::array<Entry, kind_count> entries_;
  mutable std::atomic<std::size_t> finished_bytes_ = 0;
  mutable std::atomic<std::size_t> pools_ = 0;
  mutable std::atomic<bool> refills_ = false;
};

}  // namespace brzo::table
