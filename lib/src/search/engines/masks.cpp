// The engine of position masks, for a pattern whose table would explode.
//
// For `a.{20}b`, it takes a window of the text around a `b`, and reads it backward, which marks
// each place where a match starts. It then follows each match forward, on one path.
//
// If no thread of interest can outlast a window, because matches are short or lack some byte, the
// window is closed. Otherwise what lies past it is taken to suit any thread. If a match's path does
// run out of the window, the next one is twice as long.
#include "scan/masks/window.hpp"
#include "search/engines/engines.hpp"
#include "search/whole.hpp"

namespace brzo::search {
namespace {
using scan::masks::Program;
using scan::masks::Seeds;
using scan::masks::Window;

template <bool WithLookaheads>
const Program* program_of(const Analysis& analysis) {
  return WithLookaheads ? analysis.program_reading_ahead()
                        : analysis.program(scan::masks::Direction::backward);
}

template <bool WithLookaheads>
class MasksSearch final : public EngineMemory {
 public:
  explicit MasksSearch(Search& search)
      : search_(search),
        analysis_(search.regex.analysis()),
        facts_(analysis_.facts()),
        program_(*program_of<WithLookaheads>(analysis_)),
        longest_(analysis_.longest()),
        window_(program_, analysis_.kernels(), search.text, search.tests) {}

  Outcome run(Sink& sink) {
    while (search_.goes_on(sink)) {
      if (place_ >= 0) {
        take_next(sink);
      } else if (!open_window(sink)) {
        return give_up(analysis_.tuning().shrunk(tuning::window_end_ahead));
      }
    }
    return {};
  }

 private:
  std::size_t boundary(std::size_t at) const {
    return search_.boundary(0, std::min(at, search_.text.size()));
  }

  // False if the window would have to be open, which lookaheads' masks do not allow.
  bool open_window(const Sink& sink) {
    std::size_t literal = search_.frontier;
    if (!facts_.at_start && analysis_.prefilter().on()) {
      const std::size_t last_start = sink.last_start;
      literal =
          search_.next_candidate(analysis_, last_start < search_.text.size()
                                                ? std::max(last_start, end_) + tuning::first_window
                                                : nowhere);
    }
    if (facts_.at_start && search_.frontier > 0) search_.finish();
    if (!search_.goes_on(sink)) return true;
    const std::size_t begin = search_.frontier;

    // While the prefilter passes little, windows grow, so that each costs less to set up.
    const bool passed_little = end_ != 0 && begin < end_ + size_;
    size_ =
        std::clamp(passed_little ? 2 * size_ + 1 : 0, tuning::first_window,
                   std::max(tuning::first_window, analysis_.tuning().shrunk(tuning::usual_window)));
    const bool is_closed =
        close_window(begin, passed_little ? std::max(literal, begin + size_ - 64) : literal);
    if (!is_closed && WithLookaheads) return false;
    if (!is_closed) {
      const std::size_t again = end_ - std::min(end_, begin);
      const std::size_t past_literal = std::min(begin + facts_.match.most, literal + 64);
      const std::size_t wanted =
          std::max({begin + size_, past_literal, end_ + again + 4, least_end_});
      // The last word of a window costs the same however full it is.
      decided_ = end_ = boundary(begin + ((wanted - begin) | 63));
    }
    if (end_ == search_.text.size()) decided_ = nowhere;
    is_open_ = !is_closed && end_ < search_.text.size();
    place_ =
        window_.cover(begin, end_, is_open_ ? Seeds::everywhere_and_before : Seeds::everywhere);
    search_.ledger.note(begin, end_);
    return true;
  }

  // Ends the window where every thread that starts up to `last` has ended, if that is near.
  bool close_window(std::size_t begin, std::size_t last) {
    const std::size_t size = search_.text.size();
    const std::size_t near =
        analysis_.tuning().shrunk(WithLookaheads ? tuning::window_end_ahead : tuning::window_end);
    if (size - begin < 64 || last + 4 >= size) {
      end_ = size;
      return true;
    }
    const std::size_t limit = std::min(size, last + std::min(program_.most_read, near));
    const std::uint8_t* const bytes = search_.bytes();
    const std::size_t barrier = search_.offset(
        analysis_.kernels().find_exit(reinterpret_cast<const std::uint8_t*>(&program_.barriers),
                                      bytes, bytes + last, bytes + limit));
    tuning::count_reads(barrier - last);
    if (barrier < limit) {
      decided_ = end_ = barrier + 1;
    } else if (program_.most_read <= near || limit == size) {
      decided_ = boundary(last + 4);
      end_ = boundary(decided_ + program_.most_read + 3);
    } else {
      return false;
    }
    return true;
  }

  [[gnu::flatten]] void take_next(Sink& sink) {
    const Window::Place start = window_.next_start(std::exchange(place_, -1));
    if (start < 0 || window_.offset(start) >= decided_) {
      search_.frontier = std::max(search_.frontier, decided_);
      return;
    }
    search_.frontier = window_.offset(start);
    if (longest_) return take_longest(sink, start);
    const std::optional<Window::End> end = window_.follow(start, nullptr);
    if (!end) return;
    search_.emit(sink, {search_.frontier, window_.offset(end->place), end->pattern});
    place_ = end->place - (end->place == start ? 1 : 0);
  }

  // The window does not tell which end is the last, and with & or ~ it may show a start that is
  // none.
  [[gnu::noinline]] void take_longest(Sink& sink, Window::Place start) {
    const std::size_t from = search_.frontier;
    const auto [end, read_to] = longest_by_masks(search_.tests, from);
    // The first two words are the least that it reads, for any match.
    search_.ledger.note(std::min(from + 128, read_to), read_to);
    if (end != nowhere) search_.emit(sink, {from, end, 0});
    if (end == nowhere) search_.frontier = after_character(search_.text, from, search_.unicode);
    if (end == nowhere && read_to > end_ && is_open_) {
      least_end_ = read_to + 1;
    } else if (!search_.finished()) {
      for (place_ = start; place_ >= 0 && window_.offset(place_) < search_.frontier;) --place_;
    }
  }

  Search& search_;
  const Analysis& analysis_;
  const plan::Facts& facts_;
  const Program& program_;
  bool longest_;
  Window window_;
  Window::Place place_ = -1;  // Of the frontier, while that is in the window.
  std::size_t end_ = 0;       // Of the window.
  std::size_t decided_ = 0;   // The window shows every start before this.
  bool is_open_ = false;
  std::size_t size_ = 0;  // The least that it was to cover.
  std::size_t least_end_ = 0;
};

template <bool WithLookaheads>
Outcome run_masks_if_any(Search& search, Sink& sink) {
  if (program_of<WithLookaheads>(search.regex.analysis()) == nullptr) return give_up();
  return search.run_with<MasksSearch<WithLookaheads>>(sink);
}

}  // namespace

Outcome run_masks(Search& search, Sink& sink) { return run_masks_if_any<false>(search, sink); }

Outcome run_masks_with_lookaheads(Search& search, Sink& sink) {
  return run_masks_if_any<true>(search, sink);
}

}  // namespace brzo::search
