// What is measured of one engine, and the timing of several engines against each other.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "support/timing.hpp"

namespace brzo::bench {

struct Measurement {
  std::optional<double> seconds;  // Nothing if the engine refused, or gave a wrong answer.
  std::string failure;            // Which of those it did.
  double compile_seconds = 0;     // From a single try.
};

// Tasks to time in turns. Each measurement must outlive the group.
class TimingGroup {
 public:
  // An engine that failed has no task, and is passed over.
  void add(Task task, Measurement& measurement) {
    if (!task) return;
    tasks_.push_back(std::move(task));
    measurements_.push_back(&measurement);
  }

  // Spends about `seconds` on each task, and writes its median to its measurement.
  void run(double seconds) const {
    const std::vector<double> medians = median_seconds(tasks_, seconds);
    for (std::size_t i = 0; i < medians.size(); ++i) measurements_[i]->seconds = medians[i];
  }

 private:
  std::vector<Task> tasks_;
  std::vector<Measurement*> measurements_;
};

}  // namespace brzo::bench
