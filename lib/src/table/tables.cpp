// The budgets of finished and of growing tables.
#include "table/tables.hpp"

#include <algorithm>
#include <brzo/error.hpp>

#include "table/loops.hpp"
#include "table/minimise.hpp"

namespace brzo::table {
namespace {

// Any table gets a few milliseconds of work, and one with a few thousand states gets some tens.
constexpr std::size_t work_for_any = 1'000'000;
constexpr std::size_t work_for_small = 16'000'000;
constexpr std::size_t rows_of_small = 5000;

}  // namespace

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
                .part = &looks[look]};
  own.bytes /= 2 * std::min<std::size_t>(looks.all().size(), 32);
  own.must_finish = false;
  return own;
}

std::size_t Tables::bytes_left() const {
  return settings_.bytes -
         std::min(settings_.bytes, finished_bytes_.load(std::memory_order_relaxed));
}

void Tables::settle(Kind kind, std::size_t most_rows) const {
  const std::scoped_lock lock(mutex_);
  if (settled(kind)) return;
  const bool must_finish = settings_.must_finish;
  if (must_finish || most_rows > 0) {
    // Each table has a fixed share, so that whether it is finished does not depend on the others.
    const std::size_t share = settings_.bytes / (traits_of(kind).picks_winner ? 2 : 8);
    Explorer explorer(source(), kind, must_finish ? bytes_left() : std::min(share, bytes_left()));
    const auto more = [&] {
      if (must_finish) explorer.check_budget("finishing every table, as require_full_table asks,");
      const std::size_t rows = explorer.table().rows();
      const std::size_t most_work = rows < rows_of_small ? work_for_small : work_for_any;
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
  entry(kind).settled.store(true, std::memory_order_release);
}

void Tables::keep(Kind kind, Table table) const {
  const bool short_runs = kind == Kind::search ? settings_.prefiltered : kind != Kind::whole;
  if (settings_.skips && traits_of(kind).skips) {
    LoopMarker marker(table, kind, first_wide_, short_runs);
    for (std::size_t row = 2; row < table.rows(); ++row) marker.mark(table.state(row));
  }
  entry(kind).table = std::make_unique<Table>(std::move(table));
  finished_bytes_ += entry(kind).table->bytes();
}

void Tables::adopt(Kind kind, std::optional<Table> table) {
  if (table) keep(kind, std::move(*table));
  entry(kind).settled = true;
}

Lease Tables::growing(Kind kind) const {
  Entry& own = entry(kind);
  if (!own.has_pool.load(std::memory_order_acquire)) {
    const std::scoped_lock lock(mutex_);
    if (!own.pool) {
      own.pool = std::make_unique<Pool>();
      ++pools_;
    }
    own.has_pool.store(true, std::memory_order_release);
  }
  // The kinds that do grow share what is left. Arrays grow by doubling, so an explorer may hold up
  // to twice what it counts.
  const std::size_t budget = bytes_left() / 2 / pools_.load(std::memory_order_relaxed);
  std::unique_ptr<Explorer> explorer = own.pool->take();
  if (!explorer || explorer->budget() > budget + budget / 4) {
    explorer.reset();
    explorer = std::make_unique<Explorer>(source(), kind, budget);
  }
  return {std::move(explorer), *own.pool};
}

Usage Tables::usage() const {
  Usage usage;
  for (std::size_t number = 0; number < kind_count; ++number) {
    const auto kind = static_cast<Kind>(number);
    if (!settled(kind)) continue;
    // Neither the row of unknowns nor the dead state counts.
    if (const Table* const table = finished(kind)) {
      usage += {table->rows() - 2, table->bytes(), true};
    } else if (entry(kind).has_pool.load(std::memory_order_acquire)) {
      usage += growing(kind).change([](Explorer& explorer) {
        return Usage{explorer.table().rows() - 2, explorer.bytes(), false};
      });
    } else {
      usage.complete = false;
    }
  }
  return usage;
}

}  // namespace brzo::table
