// Runs work, or another program, in a child process.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace brzo::bench {

struct Caps {
  std::optional<double> seconds = std::nullopt;
  std::optional<std::size_t> bytes = std::nullopt;  // Of address space.
  std::optional<std::size_t> stack_bytes = std::nullopt;
};

struct Outcome {
  enum class End { exited, timed_out, crashed };
  End end = End::exited;
  int status = 0;      // The exit status, or the signal that ended it.
  std::string output;  // All that it wrote to standard output.
  double seconds = 0;
  std::size_t peak_bytes = 0;  // Resident, including what it inherited.

  bool succeeded() const { return end == End::exited && status == 0; }
  // How it ended, as in "out of time".
  std::string describe() const;
};

// The child exits with what `work` returns, or with 2 after printing what it throws.
Outcome run_in_child(const std::function<int()>& work, const Caps& caps = {});

// The same, for work that says whether it succeeded. What it printed is then printed here.
Outcome run_aside(const std::function<bool()>& work, const Caps& caps = {});

// No shell is involved. A program that cannot be started exits with 127.
Outcome run_program(std::vector<std::string> arguments, const std::string& locale = "C");

// The path of the brzo command. Throws Unavailable if it is not built.
std::string brzo_command();

// Ends this process, as timed out, after so many seconds. With 0, it calls that off.
void set_deadline(double seconds);

// The most resident memory that this process has had.
std::size_t peak_bytes();

// What malloc has handed out and not had back. It is 0 where the C library does not tell.
std::size_t heap_bytes();

}  // namespace brzo::bench
