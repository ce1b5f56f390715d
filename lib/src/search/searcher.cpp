// The choice among scans, and the filters' part.
#include "search/searcher.hpp"

#include <algorithm>
#include <cstring>

namespace brzo::search {
namespace {
namespace flag = table::flag;

// A plain walk goes this far before the choice is made again, and before lanes are first tried.
constexpr std::size_t stretch = 192;

// Costs, in the time that lanes take over one byte.
constexpr std::size_t jump_cost = 70;
constexpr std::size_t exact_jump_cost = 24;
constexpr std::size_t step_cost = 4;
constexpr std::ptrdiff_t most_debt = 1500;
constexpr std::ptrdiff_t most_credit = 6000;

Walker first_walker(const Engine& engine) {
  return engine.plan.long_literal.empty() ? engine.tables.walker(Job::search) : Walker();
}

}  // namespace

Searcher::Searcher(const Engine& engine, std::string_view text, std::size_t from,
                   std::size_t last_end, const detail::Pace& pace)
    : engine_(&engine),
      plan_(&engine.plan),
      walker_(first_walker(engine)),
      text_(text),
      at_(from),
      fresh_(from),
      last_end_(last_end),
      pace_(pace),
      landed_(from) {
  if (plan_->long_literal.empty()) restart(from);
}

void Searcher::detach() {
  walker_.detach();
  detached_ = true;
}

table::StateId Searcher::start_state(const table::Table& table, std::size_t at) const {
  if (at == 0) return table.start(table.symbols().side(table.symbols().end()));
  if (!table.symbols().looks()) return table.start(table::Side::other);
  const scan::Reader in(table, plan_->first_wide);
  return table.start(in.side(in.before(bytes(), bytes() + at).column));
}

void Searcher::restart(std::size_t at) {
  at_ = fresh_ = at;
  match_cell_ = 0;
  states_[current] = start_state(walker_.table(), at);
}

void Searcher::run(Sink& sink) {
  if (!plan_->long_literal.empty()) return find_long_literal(sink);
  while (!finished_ && !sink.satisfied(at_)) {
    if (at_ >= doom_at_) apply_doom();
    const bool filters = filtering();
    if (at_ == text_.size()) {
      if (open_) return;
      step_over_end(sink);
    } else if (filters && fresh_ >= past_factor_ && at_ - fresh_ <= 4 && match_cell_ == 0) {
      jump(sink);
    } else if (at_ < landed_ + stretch || !sweep(sink)) {
      // First on to the factor, and then until no attempt from before it is alive.
      const bool is_near = filters && at_ < past_factor_;
      const std::size_t limit =
          std::min({is_near ? past_factor_ : nowhere, at_ + stretch, doom_at_});
      walk(sink, std::min(limit, text_.size()), filters && !is_near ? flag::fresh : 0);
    }
  }
}

// Each rest is twice as long as the last, until the filter has paid its way again.
void Searcher::rest_filter() {
  pace_.debt = 0;
  pace_.rest = std::clamp<std::size_t>(2 * pace_.rest, 2 << 10, 256 << 10);
  pace_.filter_from = at_ + pace_.rest;
}

// Weighs a jump against what lanes would have cost, and says whether the filter may go on.
bool Searcher::charge(std::size_t cost, std::size_t gain) {
  pace_.debt += static_cast<std::ptrdiff_t>(cost) - static_cast<std::ptrdiff_t>(gain);
  pace_.debt = std::max(pace_.debt, -most_credit);
  if (pace_.debt == -most_credit) pace_.rest = 0;
  if (pace_.debt < most_debt) return true;
  rest_filter();
  return false;
}

// The start of the character that holds `at`, which is not before the frontier.
std::size_t Searcher::boundary(std::size_t at) const {
  if (plan_->first_wide != 0x80) return at;
  return offset(charset::unit_start(bytes() + fresh_, bytes() + at, bytes() + text_.size()));
}

void Searcher::jump(Sink& sink) {
  const Filter& filter = plan_->filter;
  if (filter.exact()) return jump_exactly(sink);
  const std::size_t size = text_.size();
  const std::size_t from = fresh_;
  const scan::Hit hit = filter.find(bytes() + from, bytes() + size);
  std::size_t factor = hit.at == nullptr ? nowhere : offset(hit.at);
  if (open_ || filter.overhangs()) {
    // A factor may have begun, and end past the text.
    factor = std::min(factor, size - std::min(size - from, scan::max_sequence));
  }
  if (factor == nowhere) {
    finished_ = true;
    return;
  }
  const std::size_t start = boundary(filter.reach_back(text_, from, factor));
  const std::size_t walked = from - std::min(from, landed_ + std::exchange(skipped_, 0));
  const std::size_t passed = start - std::min(start, landed_);
  // Lanes and walks alike take about twice as long over text that is not ASCII.
  const std::size_t width =
      plan_->first_wide == 0x80 && factor < size && bytes()[factor] >= 0x80 ? 2 : 1;
  restart(start);
  charge(jump_cost + width * step_cost * std::min(walked, stretch), width * passed * 3 / 4);
  if (hit.at != nullptr && hit.buckets == 0) rest_filter();
  landed_ = start;
  past_factor_ = factor + 1;
}

void Searcher::jump_exactly(Sink& sink) {
  // In a stream, a match near the end may yet lose to a longer one, so the table takes over there.
  const std::size_t size = text_.size();
  const std::size_t sure = open_ ? size - std::min(size, scan::max_sequence) : size;
  for (at_ = fresh_;;) {
    const scan::Hit hit = plan_->filter.find(bytes() + at_, bytes() + size);
    const std::size_t start = hit.at == nullptr ? size : offset(hit.at);
    if (start >= sure) {
      finished_ = !open_;
      at_ = boundary(std::max(at_, sure));
      past_factor_ = size;
      break;
    }
    if (hit.buckets == 0) {
      at_ = boundary(start);
      rest_filter();
      break;
    }
    const scan::Sequence& winner = plan_->filter.winner(hit);
    emit(sink, {start, start + winner.length, winner.pattern});
    const std::size_t gain = last_end_ - std::exchange(at_, last_end_);
    if (!charge(exact_jump_cost, gain) || sink.satisfied(at_)) break;
  }
  landed_ = at_;
  restart(at_);
}

void Searcher::find_long_literal(Sink& sink) {
  const std::string& literal = plan_->long_literal;
  while (!finished_ && !sink.satisfied(at_)) {
    const std::size_t left = text_.size() - at_;
    const void* const found =
        left < literal.size() ? nullptr
                              : memmem(text_.data() + at_, left, literal.data(), literal.size());
    if (found == nullptr) {
      at_ = fresh_ = text_.size() - std::min(left, literal.size() - 1);
      finished_ = !open_;
      return;
    }
    const auto start = static_cast<std::size_t>(static_cast<const char*>(found) - text_.data());
    at_ = fresh_ = start + literal.size();
    emit(sink, {start, at_, 0});
  }
}

void Searcher::set_text(std::string_view text, std::size_t dropped, bool open) {
  text_ = text;
  open_ = open;
  for (std::size_t* place : {&at_, &fresh_, &match_end_, &landed_, &past_factor_,
                             &pace_.filter_from, &pace_.lanes_from}) {
    *place -= std::min(*place, dropped);
  }
  last_end_ = last_end_ == nowhere || last_end_ < dropped ? nowhere : last_end_ - dropped;
  if (doom_at_ != nowhere) doom_at_ -= dropped;
  // Only distances from the origin are taken, so it may wrap round.
  pace_.origin -= dropped;
}

void Searcher::narrow(bool hard) {
  if (!plan_->long_literal.empty()) return;
  const std::size_t end = std::max(match_cell_ != 0 ? match_end_ : at_, fresh_);
  if (end - fresh_ > plan_->most) fresh_ = boundary(end - plan_->most);
  if (!hard || careful_) return;

  // Attempts may overlap for ever though none is long. If all those from before the middle die
  // without a match, then no match starts there.
  Walker probe = engine_->tables.growing(Job::search);
  for (std::size_t middle = 0; (middle = boundary(fresh_ + (end - fresh_ + 1) / 2)) > fresh_;) {
    table::StateId state = start_state(probe.table(), fresh_);
    table::Cell cell = 0;
    for (std::size_t at = fresh_; at < at_ && (cell & (flag::match | flag::stop)) == 0;) {
      if (at == middle) {
        state = probe.change([&](table::Builder& builder) {
          return builder.add(table::Automaton::without_new_attempts(builder.state(state)));
        });
      }
      const scan::Reader in(probe.table(), plan_->first_wide);
      const scan::Symbol symbol = in.at(bytes() + at, bytes() + text_.size());
      cell = probe.step(state, in.class_of(symbol.column));
      state = table::target(cell);
      at += symbol.length;
    }
    if ((cell & (flag::match | flag::stop)) != flag::stop) return;
    fresh_ = middle;
  }
}

}  // namespace brzo::search
