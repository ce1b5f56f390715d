// The budgets of finished tables and of lazy DFAs.
#include "table/tables.hpp"

#include <algorithm>
#include <brzo/error.hpp>

#include "table/loops.hpp"
#include "table/minimise.hpp"
#include "tuning/constants.hpp"

namespace brzo::table {

Tables::Tables(const Settings& settings) : settings_(settings) {
  if (Source& source = settings_.source; source.part == nullptr) {
    source.symbols = &symbols_.emplace(source.trees, settings.unicode);
    carrying_ = settings.carries ? derive::choose_carrying(source.trees, *symbols_)
                                 : derive::Carrying(symbols_->lookarounds());
    source.carried = &carrying_.carried;
  }
  // An empty match may stand between two characters, but not inside one.
  const bool reads_wide =
      settings.unicode && (settings.may_be_empty || !symbols().alphabet().ascii_only());
  first_wide_ = reads_wide ? 0x80 : 0x100;
}

Tables::Settings Tables::settings_of(derive::LookId look) const {
  Settings own = settings_;
  const derive::Looks& looks = symbols().lookarounds();
  // The groups of a lookbehind are those of a path to a given end, which none may outrank.
  own.source = {.trees = source().trees,
                .symbols = &symbols(),
                .longest = looks[look].behind,
                .part = &looks[look],
                .pauses = source().pauses,
                .shrink = source().shrink};
  own.most_rows = nullptr;
  own.bytes /= 2 * std::min<std::size_t>(looks.all().size(), 32);
  own.must_finish = false;
  return own;
}

Tables::~Tables() {
  for (const Entry& each : entries_) {
    if (each.table) settings_.budget->remove_finished(each.table->bytes());
  }
}

void Tables::try_to_finish(Kind kind) const {
  const std::scoped_lock lock(mutex_);
  if (was_tried(kind)) return;
  const bool must_finish = settings_.must_finish;
  const Budget& budget = *settings_.budget;
  const std::size_t most_rows = most_rows_of(kind);
  if (most_rows > 0) {
    // Each table has a fixed share, so that whether it is finished does not depend on the others.
    const std::size_t share = settings_.bytes / (traits_of(kind).picks_winner ? 2 : 8);
    Explorer explorer(source(), kind,
                      must_finish ? budget.left() : std::min(share, budget.room_to_finish()));
    const auto more = [&] {
      if (must_finish) explorer.check_budget("finishing every table, as require_full_table asks,");
      const std::size_t rows = explorer.table().rows();
      const std::size_t most_work =
          settings_.more_work +
          (rows < tuning::rows_of_small ? tuning::work_for_small : tuning::work_for_any);
      return must_finish || (rows <= most_rows && explorer.automaton().work() < most_work);
    };
    bool is_finished = false;
    try {
      is_finished = explorer.finish(more);
    } catch (const Error&) {
      // One state has too many lookaheads pending.
      if (must_finish) throw;
    }
    if (must_finish && !is_finished) {
      explorer.check_budget("finishing every table, as require_full_table asks,");
    }
    if (is_finished) keep(kind, minimise(explorer.table(), kind).table);
  }
  entry(kind).was_tried.store(true, std::memory_order_release);
}

void Tables::keep(Kind kind, Table table) const {
  const bool short_runs = kind == Kind::search ? settings_.prefiltered : kind != Kind::whole;
  if (settings_.skips && traits_of(kind).skips) {
    LoopMarker marker(table, kind, first_wide_, short_runs);
    for (std::size_t row = 2; row < table.rows(); ++row) marker.mark(table.state(row));
  }
  entry(kind).table = std::make_unique<Table>(std::move(table));
  settings_.budget->add_finished(entry(kind).table->bytes());
}

void Tables::adopt(Kind kind, std::optional<Table> table) {
  if (table) keep(kind, std::move(*table));
  entry(kind).was_tried = true;
}

Lease Tables::lazy(Kind kind) const {
  std::atomic<Pool*>& own = entry(kind).pool;
  if (own.load(std::memory_order_acquire) == nullptr) {
    const std::scoped_lock lock(mutex_);
    if (own == nullptr) own = &settings_.budget->add_pool();
  }
  Pool& pool = *own.load(std::memory_order_acquire);
  const std::size_t share = settings_.budget->lazy_share();
  std::unique_ptr<Explorer> explorer = pool.take();
  if (!explorer || explorer->budget() > share + share / 4) {
    explorer.reset();
    explorer = std::make_unique<Explorer>(source(), kind, share);
  }
  return {std::move(explorer), pool, first_wide_};
}

Usage Tables::usage() const {
  Usage usage;
  for (std::size_t number = 0; number < kind_count; ++number) {
    const auto kind = static_cast<Kind>(number);
    if (!was_tried(kind) || (settings_.must_finish && most_rows_of(kind) == 0)) continue;
    // Neither the row of unknowns nor the dead state counts.
    if (const Table* const table = finished(kind)) {
      usage += {table->rows() - 2, table->bytes(), true};
    } else if (entry(kind).pool != nullptr) {
      const Lease lease = lazy(kind);
      usage += {lease.table().rows() - 2, lease.explorer().bytes(), false};
    } else if (most_rows_of(kind) > 0) {
      usage.complete = false;
    }
  }
  return usage;
}

}  // namespace brzo::table
