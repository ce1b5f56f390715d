// Sharing a piece of text between a strategy and the search table.
#include "search/stream_run.hpp"

#include "search/search_table/table_run.hpp"

namespace brzo::search {
namespace {

// Less text than this is left to the table.
constexpr std::size_t worth_sharing = 256;

class StreamRun final : public OpenRun {
 public:
  StreamRun(const Analysis& analysis, const Strategy& strategy)
      : OpenRun("", {}), setting_(analysis), strategy_(strategy), table_(setting_, "", {}) {}

  void next(Sink& sink) override {
    // What the table has read of an undecided match is read again, so that must be the lesser part.
    const std::size_t from = progress_.frontier;
    const std::size_t walked = table_.walk().furthest();
    if (!progress_.finished() && table_.may_resume() &&
        text_.size() - walked > worth_sharing + (walked - from)) {
      const std::size_t settled = settled_end(walked);
      if (settled > walked) search_before(settled, sink);
    }
    defer_to(table_, sink);
  }

  void set_text(std::string_view text, std::size_t dropped, bool open) override {
    text_ = text;
    table_.set_text(text, dropped, open);
    progress_ = table_.progress();
  }

  void narrow(bool hard) override {
    table_.narrow(hard);
    progress_ = table_.progress();
  }

 private:
  // Every attempt that starts before this place ends in the text at hand, and so does the character
  // after it: because no match is long enough, or because none holds some byte that lies between.
  std::size_t settled_end(std::size_t floor) const {
    const plan::Extent& match = setting_.analysis.facts().match;
    const std::size_t by_length = text_.size() - std::min(text_.size(), match.most + 4);
    std::size_t at = text_.size();
    while (at > std::max(floor, by_length) && !match.is_barrier(text_[at - 1])) --at;
    return setting_.boundary(text_, 0, at);
  }

  void search_before(std::size_t settled, Sink& sink) {
    const std::size_t first = sink.count;
    sink.last_start = settled - 1;
    strategy_.search(text_, progress_, sink);
    sink.last_start = nowhere;
    while (sink.count > first && sink.room[sink.count - 1].start >= settled) --sink.count;
    if (sink.count > first) progress_.last_end = sink.room[sink.count - 1].end;
    table_.resume(
        {sink.count > first ? std::max(settled, progress_.last_end) : settled, progress_.last_end});
  }

  search_table::Setting setting_;
  const Strategy& strategy_;
  search_table::TableRun table_;
};

}  // namespace

std::unique_ptr<OpenRun> start_stream_run(const Analysis& analysis, const Strategy* strategy) {
  if (strategy != nullptr && !analysis.asks())
    return std::make_unique<StreamRun>(analysis, *strategy);
  return std::make_unique<search_table::TableRun>(search_table::Setting(analysis), "", Progress{});
}

}  // namespace brzo::search
