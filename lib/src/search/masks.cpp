// The strategy of position masks, for a pattern whose table would explode. It reads a window of the
// text backward, which marks every place where a match starts, and then follows each match forward.
//
// If no attempt of interest can outlast a window, because matches are short or lack some byte, the
// window is closed. Otherwise what lies past it is taken to suit any attempt. If a match's path
// does run out of the window, the next one is twice as long, so no text is read more than a few
// times.
#include "scan/masks/window.hpp"
#include "search/anchored.hpp"
#include "search/groups/groups.hpp"
#include "search/looks/answers.hpp"
#include "search/strategy.hpp"
#include "table/loops.hpp"

namespace brzo::search {
namespace {
using scan::masks::Direction;
using scan::masks::Machine;
using scan::masks::Program;
using scan::masks::Seeds;
using scan::masks::Window;

constexpr std::size_t first_window = 127;
constexpr std::size_t usual_window = 2047;
constexpr std::ptrdiff_t attempt_cost = 150;

// The end of the longest match from `start`, or `nowhere`; and how far it read to know that.
std::pair<std::size_t, std::size_t> longest_end(const Analysis& analysis, std::string_view text,
                                                std::size_t start, Answers& answers) {
  constexpr std::size_t most_words = 16;
  const Program& program = *analysis.program(Direction::forward);
  Machine machine(program, analysis.kernels(), text, answers);
  machine.start(start, text.size(), Seeds::first_place,
                std::min(most_words, (text.size() - start) / 64 + 1));
  std::size_t end = nowhere;
  for (std::size_t words = 2;; words = std::min(2 * words, most_words)) {
    machine.step(std::min(words, (text.size() - start) / 64 + 1));
    if (const auto place = machine.last_place_of(program.items[program.last].row))
      end = machine.offset(*place);
    if (machine.at_limit() || !machine.is_alive())
      return {end, machine.offset(machine.places() - 1)};
  }
}

// What a run needs at hand.
struct Setting {
  Setting(const Analysis& own, const Program& backward)
      : analysis(own),
        program(backward),
        prefilter(own.prefilter()),
        facts(own.facts()),
        longest(own.longest()),
        read(facts.match) {
    if (program.reads_ahead) read.append(facts.ahead);
    barriers = table::ascii_exits_of(read.bytes);
  }

  const Analysis& analysis;
  const Program& program;
  const plan::Prefilter& prefilter;
  const plan::Facts& facts;
  bool longest;
  plan::Extent read;        // What the program reads of the text, from the start of a match.
  table::Exits barriers{};  // Bytes that it never reads past.
};

class MasksRun final : public Run {
 public:
  MasksRun(const Setting& setting, std::string_view text, const Progress& from)
      : Run(text, from),
        setting_(setting),
        own_answers_(setting.analysis, text),
        answers_(from.answers != nullptr ? *from.answers : own_answers_),
        window_(setting.program, setting.analysis.kernels(), text, answers_),
        origin_(from.frontier) {}

  void next(Sink& sink) override {
    while (!successor_ && goes_on(sink)) {
      if (place_ >= 0) {
        take_next(sink);
      } else if (anchored_ != nullptr && credit_ > 0) {
        attempt(sink);
      } else {
        open_window(sink);
      }
    }
    if (successor_) defer_to(*successor_, sink);
  }

 private:
  std::size_t boundary(std::size_t at) const {
    if (at >= text_.size()) return text_.size();
    return setting_.program.first_wide == 0x80 ? charset::unit_start(text_, 0, at) : at;
  }

  // The next place where a factor may lie, looking no farther than the sink needs.
  std::size_t next_factor(const Sink& sink) const {
    const std::size_t from = progress_.frontier;
    if (!setting_.prefilter.on()) return from;
    std::size_t horizon =
        sink.last_start < text_.size() ? std::max(sink.last_start, end_) + first_window : nowhere;
    if (setting_.facts.at_start) horizon = std::min(horizon, setting_.facts.match.most);
    return setting_.prefilter.next_factor(text_, from, horizon, false).offset;
  }

  // Where the factor tells the start, and matches are short, one attempt costs less than a window.
  // The table for that is built only once a text has proved to need many windows.
  void consider_attempts() {
    const Analysis& analysis = setting_.analysis;
    const bool may_attempt = setting_.prefilter.on() && setting_.prefilter.fixed_before() &&
                             setting_.facts.match.most < usual_window / 8 &&
                             !setting_.facts.at_start && analysis.tuning().leaps &&
                             !analysis.asks();
    if (may_attempt && (++windows_ >= 32 || analysis.tables().settled(table::Kind::anchored))) {
      anchored_ = analysis.tables().finished(table::Kind::anchored, 1000);
      credit_ = attempt_cost;
    }
  }

  void attempt(Sink& sink) {
    const std::size_t from = progress_.frontier;
    const std::size_t before = *setting_.prefilter.fixed_before();
    const std::size_t horizon =
        sink.last_start < text_.size() ? sink.last_start + before + 1 : nowhere;
    const std::size_t factor =
        text_.size() - from < before
            ? nowhere
            : setting_.prefilter.next_factor(text_, from + before, horizon, false).offset;
    if (factor == nowhere) {
      progress_.frontier = nowhere;
      return;
    }
    const std::size_t start = progress_.frontier = boundary(factor - before);
    const unsigned first_wide = setting_.program.first_wide;
    // A window is slow to read characters beyond ASCII.
    const std::size_t saved =
        (start - from) * (start > 0 && bytes()[start - 1] >= first_wide ? 8 : 1);
    credit_ =
        std::min(credit_ + static_cast<std::ptrdiff_t>(saved), 32 * attempt_cost) - attempt_cost;
    const Match match =
        walk_anchored<false>(setting_.analysis.kernels(), *anchored_, first_wide, text_, start);
    if (match.start != nowhere) return emit(sink, match, setting_.analysis.options().unicode);
    progress_.frontier = after_character(text_, start, first_wide == 0x80);
  }

  void open_window(const Sink& sink) {
    const plan::Facts& facts = setting_.facts;
    const std::size_t from = progress_.frontier;
    const std::size_t factor = facts.at_start && from > 0 ? nowhere : next_factor(sink);
    const std::size_t begin =
        factor == nowhere
            ? nowhere
            : std::max(from, boundary(setting_.prefilter.reach_back(text_, from, factor)));
    progress_.frontier = facts.at_start && begin > 0 ? nowhere : begin;
    if (!goes_on(sink)) return;

    // While the prefilter passes little, windows grow, so that each costs less to set up.
    const bool passed_little = end_ != 0 && begin < end_ + size_;
    size_ = passed_little ? std::min(2 * size_ + 1, usual_window) : first_window;
    consider_attempts();
    const bool is_closed =
        close_window(begin, passed_little ? std::max(factor, begin + size_ - 64) : factor);
    if (!is_closed && setting_.program.reads_ahead) {
      successor_ = start_table_run(setting_.analysis, text_, progress_);
      return;
    }
    if (!is_closed) {
      const std::size_t again = end_ - std::min(end_, begin);
      const std::size_t past_factor = std::min(begin + facts.match.most, factor + 64);
      const std::size_t wanted =
          std::max({begin + size_, past_factor, end_ + again + 4, least_end_});
      // The last word of a window costs the same however full it is.
      decided_ = end_ = boundary(begin + ((wanted - begin) | 63));
    }
    if (end_ == text_.size()) decided_ = nowhere;
    is_open_ = !is_closed && end_ < text_.size();
    place_ =
        window_.cover(begin, end_, is_open_ ? Seeds::everywhere_and_before : Seeds::everywhere);
    progress_.furthest = std::max(progress_.furthest, end_);
  }

  // Ends the window where every attempt that starts up to `last` has ended, if that is near.
  bool close_window(std::size_t begin, std::size_t last) {
    const std::size_t near = setting_.program.reads_ahead ? 16 << 10 : 512;
    if (text_.size() - begin < 64 || last + 4 >= text_.size()) {
      end_ = text_.size();
      return true;
    }
    const std::size_t most = setting_.read.most;
    const std::size_t limit = std::min(text_.size(), last + std::min(most, near));
    const auto* const exits = reinterpret_cast<const std::uint8_t*>(&setting_.barriers);
    const std::size_t barrier = offset(
        setting_.analysis.kernels().find_exit(exits, bytes(), bytes() + last, bytes() + limit));
    if (barrier < limit) {
      decided_ = end_ = barrier + 1;
    } else if (most <= near || limit == text_.size()) {
      decided_ = boundary(last + 4);
      end_ = boundary(decided_ + most + 3);
    } else {
      return false;
    }
    return true;
  }

  void take_next(Sink& sink) {
    const Window::Place start = window_.next_start(place_);
    place_ = -1;
    if (start < 0 || window_.offset(start) >= decided_) {
      progress_.frontier = std::max(progress_.frontier, decided_);
      return;
    }
    progress_.frontier = window_.offset(start);
    if (setting_.longest) return take_longest(sink, start);
    const std::optional<Window::End> end = window_.follow(start, nullptr);
    if (!end) return;
    emit(sink, {progress_.frontier, window_.offset(end->place), end->pattern},
         setting_.analysis.options().unicode);
    place_ = end->place - (end->place == start ? 1 : 0);
  }

  // The window does not tell which end is the last, and with & or ~ it may show a start that is
  // none.
  void take_longest(Sink& sink, Window::Place start) {
    const std::size_t from = progress_.frontier;
    const auto [end, read_to] = longest_end(setting_.analysis, text_, from, answers_);
    progress_.furthest = std::max(progress_.furthest, read_to);
    if (end != nowhere) {
      emit(sink, {from, end, 0}, setting_.analysis.options().unicode);
    } else {
      progress_.frontier = after_character(text_, from, setting_.program.first_wide == 0x80);
    }
    if (progress_.finished()) return;
    const std::size_t overshoot = read_to - std::min(read_to, progress_.frontier);
    overshoot_ += overshoot - std::min<std::size_t>(overshoot, 512);
    if (overshoot_ > 4096 + 8 * (progress_.furthest - origin_) &&
        setting_.facts.match.most == plan::any_length) {
      successor_ = start_table_run(setting_.analysis, text_, progress_);
    } else if (end == nowhere && read_to > end_ && is_open_) {
      least_end_ = read_to + 1;
    } else {
      for (place_ = start; place_ >= 0 && window_.offset(place_) < progress_.frontier;) --place_;
    }
  }

  Setting setting_;
  Answers own_answers_;
  Answers& answers_;
  Window window_;
  Window::Place place_ = -1;  // Of the frontier, while that is in the window.
  std::size_t end_ = 0;       // Of the window.
  std::size_t decided_ = 0;   // The window shows every start before this.
  bool is_open_ = false;
  std::size_t size_ = 0;  // The least that it was to cover.
  std::size_t least_end_ = 0;
  std::size_t windows_ = 0;
  const table::Table* anchored_ = nullptr;
  std::ptrdiff_t credit_ =
      0;  // What attempts have saved, in the time that a long window takes over a byte.
  std::size_t origin_;
  std::size_t overshoot_ = 0;  // Bytes that were read beyond longest matches.
  std::unique_ptr<Run> successor_;
};

class Masks final : public StrategyWith<Masks, MasksRun>, public Setting {
 public:
  explicit Masks(const Analysis& own)
      : StrategyWith(own), Setting(own, *own.program(Direction::backward)) {}

  Match find(std::string_view text, std::size_t from) const override {
    // Most short texts have no factor, and then no run is set up.
    if (text.size() - from < 256 && prefilter.on() &&
        prefilter.next_factor(text, from, nowhere, false).offset == nowhere)
      return no_match;
    return Strategy::find(text, from);
  }

  bool full_match(std::string_view text) const override {
    const bool needs_masks =
        plan::explodes(facts.anchored_growth) || analysis.tuning().no_table_fits;
    if (!needs_masks || analysis.program(Direction::forward) == nullptr)
      return Strategy::full_match(text);
    Answers answers(analysis, text);
    return text.size() <= facts.match.most &&
           longest_end(analysis, text, 0, answers).first == text.size();
  }

  bool find_groups(std::string_view text, const Match& match, std::span<std::size_t> slots,
                   Answers* answers) const override {
    return masks_tell_groups(analysis) ? find_groups_by_masks(analysis, text, match, slots, answers)
                                       : Strategy::find_groups(text, match, slots, answers);
  }

  table::Usage usage() const override { return {program.items.size(), program.bytes(), true}; }
  std::string describe() const override {
    return "prefilter: " + prefilter.describe() +
           "\nmasks: " + std::to_string(program.items.size()) + " items, " +
           std::to_string(program.classes.size()) + " classes\n";
  }
};

}  // namespace

std::unique_ptr<Strategy> make_masks(const Analysis& analysis) {
  return std::make_unique<Masks>(analysis);
}

std::unique_ptr<Run> start_masks_run(const Analysis& analysis, const Program* backward,
                                     std::string_view text, const Progress& from) {
  if (analysis.longest() || analysis.options().require_full_table || backward == nullptr)
    return nullptr;
  return std::make_unique<MasksRun>(Setting(analysis, *backward), text, from);
}

}  // namespace brzo::search
