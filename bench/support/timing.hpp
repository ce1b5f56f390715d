// Times several tasks against each other, with Google Benchmark.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <vector>

namespace brzo::bench {

// The work to time. It returns its answer, so that none of it can be optimised away.
using Task = std::function<std::uint64_t()>;

// An answer that stands for a whole run of matches, at little cost for each.
struct Digest {
  std::uint64_t value = 0;

  template <class AnyMatch>
  void add(const AnyMatch& match) {
    value = value * 3 + ((std::uint64_t{match.start} << 24) ^ (match.end << 8) ^ match.pattern);
  }
};

enum class Clock {
  thread,  // The processor time of the calling thread, which other programs disturb least.
  wall,    // For tasks that start threads or programs.
};

// The median seconds of one call of each task. The tasks take turns, for seven rounds that come to
// about `seconds` each, so that a change in the machine's speed falls on all alike. A slow task
// stops early, once it has taken ten times `seconds`.
std::vector<double> median_seconds(const std::vector<Task>& tasks, double seconds,
                                   Clock clock = Clock::thread);

// For what happens only once.
class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace brzo::bench
