// The one place that drives Google Benchmark.
#include "support/timing.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>

namespace brzo::bench {
namespace {

constexpr int rounds = 7;
constexpr double most_overrun = 10;  // How many times `seconds` a slow task may take in all.

struct Sample {
  benchmark::IterationCount calls = 0;
  double seconds = 0;
};

// Keeps the result instead of printing it.
class Recorder : public benchmark::BenchmarkReporter {
 public:
  explicit Recorder(Clock clock) : clock_(clock) {}

  bool ReportContext(const Context&) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    const Run& run = runs.front();
    sample_ = {run.iterations,
               clock_ == Clock::wall ? run.real_accumulated_time : run.cpu_accumulated_time};
  }
  Sample sample() const { return sample_; }

 private:
  Clock clock_;
  Sample sample_;
};

// Makes `calls` calls, or if that is 0, as many as fill `seconds`.
Sample take_sample(const Task& task, benchmark::IterationCount calls, double seconds, Clock clock) {
  auto* entry = benchmark::RegisterBenchmark("task", [&task](benchmark::State& state) {
    while (state.KeepRunning()) {
      std::uint64_t answer = task();
      benchmark::DoNotOptimize(answer);
    }
  });
  if (clock == Clock::wall) entry->UseRealTime();
  if (calls == 0) {
    entry->MinTime(seconds);
  } else {
    entry->Iterations(calls);
  }
  Recorder recorder(clock);
  benchmark::RunSpecifiedBenchmarks(&recorder, "task");
  benchmark::ClearRegisteredBenchmarks();
  return recorder.sample();
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace

std::vector<double> median_seconds(const std::vector<Task>& tasks, double seconds, Clock clock) {
  struct History {
    benchmark::IterationCount calls = 0;
    double spent = 0;
    std::vector<double> per_call;
  };
  std::vector<History> histories(tasks.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      History& history = histories[i];
      if (history.spent > most_overrun * seconds) continue;
      const Sample sample = take_sample(tasks[i], history.calls, seconds / rounds, clock);
      // A pause of the process cuts Google Benchmark's search for a count short, and a handful of
      // quick calls would time the clock. So after too short a sample, it searches again.
      history.calls = sample.seconds < seconds / rounds / 4 ? 0 : sample.calls;
      history.spent += sample.seconds;
      history.per_call.push_back(sample.seconds / static_cast<double>(sample.calls));
    }
  }
  std::vector<double> medians;
  medians.reserve(histories.size());
  for (const History& history : histories) medians.push_back(median(history.per_call));
  return medians;
}

}  // namespace brzo::bench
