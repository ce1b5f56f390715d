// Hyperscan at its best: block mode, with the start of a match only where the model needs it.
#include "race/engine.hpp"

#ifdef BRZO_HAVE_HYPERSCAN
#include <hs/hs.h>

#include <numeric>
#endif

namespace brzo::bench {
namespace {

#ifdef BRZO_HAVE_HYPERSCAN
class Hyperscan {
 public:
  explicit Hyperscan(const Query& query, unsigned mode = HS_MODE_BLOCK) {
    if (query.wants_captures()) refuse_captures();
    std::vector<std::string> patterns = query.patterns;
    std::vector<const char*> pointers;
    for (std::string& pattern : patterns) {
      if (query.wants_full_match()) pattern.insert(0, "\\A(?:").append(")\\z");
      pointers.push_back(pattern.c_str());
    }
    const std::vector<unsigned> flags(patterns.size(), flags_for(query));
    std::vector<unsigned> numbers(patterns.size());
    std::iota(numbers.begin(), numbers.end(), 0U);

    hs_database_t* database = nullptr;
    hs_compile_error_t* error = nullptr;
    if (hs_compile_multi(pointers.data(), flags.data(), numbers.data(),
                         static_cast<unsigned>(patterns.size()), mode, nullptr, &database,
                         &error) != HS_SUCCESS) {
      const std::string message = error->message;
      hs_free_compile_error(error);
      throw Refusal(message);
    }
    database_.reset(database);
    hs_scratch_t* scratch = nullptr;
    if (hs_alloc_scratch(database, &scratch) != HS_SUCCESS) throw Refusal("no scratch space");
    scratch_.reset(scratch);
  }

  std::uint64_t count(std::string_view text) { return scan<Report::each>(text); }
  std::uint64_t matched_bytes(std::string_view text) { return scan<Report::lengths>(text); }
  std::uint64_t matched_groups(std::string_view) { refuse_captures(); }
  std::uint64_t first_groups(std::string_view) { refuse_captures(); }
  bool contains(std::string_view text) { return scan<Report::first>(text) != 0; }
  bool full_match(std::string_view text) { return contains(text); }

  // For the model `grep`, under which each pattern is reported at most once.
  std::uint64_t matching_rules(std::string_view text) { return total(text, add_rule); }

  // The same for streams, in the mode for them.
  std::uint64_t matching_rules(const Traffic& traffic, const std::function<void()>& while_open) {
    std::uint64_t sum = 0;
    const auto check = [](hs_error_t status) {
      if (status != HS_SUCCESS) throw Refusal("its stream failed");
    };
    std::vector<hs_stream_t*> streams(traffic.streams);
    for (hs_stream_t*& stream : streams) check(hs_open_stream(database_.get(), 0, &stream));
    traffic.play([&](std::size_t stream, std::string_view chunk) {
      check(hs_scan_stream(streams[stream], chunk.data(), static_cast<unsigned>(chunk.size()), 0,
                           scratch_.get(), add_rule, &sum));
    });
    while_open();
    for (hs_stream_t* stream : streams)
      check(hs_close_stream(stream, scratch_.get(), add_rule, &sum));
    return sum;
  }

 private:
  static int add_rule(unsigned rule, unsigned long long, unsigned long long, unsigned, void* sum) {
    *static_cast<std::uint64_t*>(sum) += Answer(rule).digest();
    return 0;
  }

  enum class Report { first, each, lengths };

  [[noreturn]] static void refuse_captures() { throw Refusal("it has no captures"); }

  static unsigned flags_for(const Query& query) {
    unsigned flags = HS_FLAG_ALLOWEMPTY;
    if (query.unicode) flags |= HS_FLAG_UTF8 | HS_FLAG_UCP;
    if (query.case_insensitive) flags |= HS_FLAG_CASELESS;
    if (query.model == Model::count_spans) flags |= HS_FLAG_SOM_LEFTMOST;
    if (query.model == Model::grep) flags |= HS_FLAG_SINGLEMATCH;
    return flags;
  }

  template <Report report>
  std::uint64_t scan(std::string_view text) {
    const auto on_match = [](unsigned, unsigned long long start, unsigned long long end, unsigned,
                             void* sum) {
      *static_cast<std::uint64_t*>(sum) += report == Report::lengths ? end - start : 1;
      return report == Report::first ? 1 : 0;
    };
    return total(text, on_match);
  }

  // What `on_match` adds up over a text.
  std::uint64_t total(std::string_view text, match_event_handler on_match) {
    std::uint64_t sum = 0;
    const hs_error_t status =
        hs_scan(database_.get(), text.data(), static_cast<unsigned>(text.size()), 0, scratch_.get(),
                on_match, &sum);
    if (status != HS_SUCCESS && status != HS_SCAN_TERMINATED) throw Refusal("its scan failed");
    return sum;
  }

  std::unique_ptr<hs_database_t, decltype(&hs_free_database)> database_{nullptr, hs_free_database};
  std::unique_ptr<hs_scratch_t, decltype(&hs_free_scratch)> scratch_{nullptr, hs_free_scratch};
};

constexpr auto compile = compile_with<Hyperscan>;

RecordSearcher compile_rules(Job job, const Rules& rules) {
  return [engine = std::make_shared<Hyperscan>(query_for(job, rules))](std::string_view record) {
    return engine->matching_rules(record);
  };
}

TrafficSearcher compile_for_streams(const Rules& rules) {
  return [engine = std::make_shared<Hyperscan>(query_for(Job::set, rules), HS_MODE_STREAM)](
             const Traffic& traffic, const std::function<void()>& while_open) {
    return engine->matching_rules(traffic, while_open);
  };
}
#else
constexpr std::nullptr_t compile_for_streams = nullptr;
constexpr std::nullptr_t compile = nullptr;
constexpr std::nullptr_t compile_rules = nullptr;
#endif

}  // namespace

Peer hyperscan_peer() {
  return {"Hyperscan", "hyperscan", compile, compile_rules, true, compile_for_streams};
}

}  // namespace brzo::bench
