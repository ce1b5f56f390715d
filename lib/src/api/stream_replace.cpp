// StreamReplace, over search::Stream.
#include <brzo/stream.hpp>
#include <functional>
#include <utility>

#include "api/format.hpp"
#include "api/shared_regex.hpp"
#include "search/stream/held_text.hpp"

namespace brzo {

// What a StreamReplace was asked to do: fill in a format, or else call a replacer.
struct StreamReplace::Job {
  std::shared_ptr<const detail::SharedRegex> shared;
  std::size_t max_pending_bytes;
  std::optional<detail::Format> format{};
  std::shared_ptr<void> replacer{};
  Append call = nullptr;
};

// One input on its way through a StreamReplace.
class detail::Rewriter {
 public:
  explicit Rewriter(const StreamReplace::Job& job)
      : job_(job),
        needs_groups_(!job.format || job.format->needs_groups()),
        input_(job.shared->iterated(), job.max_pending_bytes,
               needs_groups_ || job.shared->plan().keeps) {}

  std::string_view feed(std::string_view chunk) {
    const std::less<> is_before;
    // The chunk cannot be read where it lies if it is the last output.
    const bool is_output =
        !is_before(chunk.data(), out_.data()) && is_before(chunk.data(), out_.data() + out_.size());
    input_.feed(chunk, is_output);
    return write();
  }

  std::string_view finish() {
    input_.finish();
    return write();
  }

 private:
  std::string_view write() {
    out_.clear();
    input_.pass_on([&](std::string_view between) { out_.append(between); },
                   [&](const Match& match, search::LookTests& tests) { replace(match, tests); });
    return out_;
  }

  void replace(const Match& path, search::LookTests& tests) {
    const detail::SharedRegex& shared = *job_.shared;
    const Match match =
        needs_groups_ || shared.is_indirect()
            ? shared.match_of(shared.iterated(), tests, path, needs_groups_ ? &captures_ : nullptr)
            : path;
    out_.append(tests.text().substr(path.start, match.start - path.start));
    if (!needs_groups_) return job_.format->append(out_, match, tests.text());
    if (job_.format) return job_.format->append(out_, captures_, tests.text());
    job_.call(job_.replacer.get(), captures_, tests.text(), out_);
  }

  const StreamReplace::Job& job_;
  bool needs_groups_;
  search::HeldText input_;
  std::string out_;
  Captures captures_{};
};

StreamReplace::StreamReplace(const Regex& regex, std::string_view format,
                             std::size_t max_pending_bytes) {
  const auto& shared = detail::Access::shared(regex);
  job_ = std::make_shared<Job>(Job{shared, max_pending_bytes, detail::Format(format, *shared)});
}

StreamReplace::StreamReplace(const Regex& regex, std::shared_ptr<void> replacer, Append call,
                             std::size_t max_pending_bytes)
    : job_(std::make_shared<Job>(
          Job{detail::Access::shared(regex), max_pending_bytes, {}, std::move(replacer), call})) {}

StreamReplace::StreamReplace(StreamReplace&& other) noexcept { *this = std::move(other); }

StreamReplace& StreamReplace::operator=(StreamReplace&& other) noexcept {
  rewriter_ = std::move(other.rewriter_);
  job_ = other.job_;
  return *this;
}

StreamReplace::~StreamReplace() = default;

detail::Rewriter& StreamReplace::rewriter() {
  if (!rewriter_) rewriter_ = std::make_unique<detail::Rewriter>(*job_);
  return *rewriter_;
}

std::string_view StreamReplace::feed(std::string_view chunk) try {
  return rewriter().feed(chunk);
} catch (...) {
  rewriter_.reset();
  throw;
}

std::string_view StreamReplace::finish() try { return rewriter().finish(); } catch (...) {
  rewriter_.reset();
  throw;
}

}  // namespace brzo
