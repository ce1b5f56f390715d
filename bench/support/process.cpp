// Child processes, by fork and a pipe.
#include "support/process.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <system_error>

#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

void require(bool succeeded, const char* call) {
  if (!succeeded) throw std::system_error(errno, std::generic_category(), call);
}

std::size_t peak_of(const rusage& usage) {
  return static_cast<std::size_t>(usage.ru_maxrss) * 1024;
}

void impose(const Caps& caps) {
  const auto cap = [](auto resource, std::size_t bytes) {
    const rlimit limit{bytes, bytes};
    require(setrlimit(resource, &limit) == 0, "setrlimit");
  };
  if (caps.bytes) cap(RLIMIT_AS, *caps.bytes);
  if (caps.stack_bytes) cap(RLIMIT_STACK, *caps.stack_bytes);
  if (caps.seconds) set_deadline(*caps.seconds);
}

[[noreturn]] void be_child(const std::function<int()>& work, const Caps& caps, int output) {
  int status = 2;
  try {
    require(dup2(output, STDOUT_FILENO) >= 0, "dup2");
    close(output);
    impose(caps);
    status = work();
  } catch (const std::exception& error) {
    std::cerr << "brzo_bench: " << error.what() << '\n';
  }
  std::cout.flush();
  _exit(status);
}

std::string read_to_end(int input) {
  std::string text;
  std::array<char, 1 << 16> buffer;
  while (const ssize_t got = read(input, buffer.data(), buffer.size())) {
    require(got > 0, "read");
    text.append(buffer.data(), static_cast<std::size_t>(got));
  }
  return text;
}

}  // namespace

std::string Outcome::describe() const {
  if (end == End::timed_out) return "out of time";
  return (end == End::crashed ? "signal " : "exit status ") + std::to_string(status);
}

Outcome run_in_child(const std::function<int()>& work, const Caps& caps) {
  std::array<int, 2> ends{};
  require(pipe(ends.data()) == 0, "pipe");
  std::cout.flush();
  const Stopwatch stopwatch;
  const pid_t child = fork();
  require(child >= 0, "fork");
  if (child == 0) {
    close(ends[0]);
    be_child(work, caps, ends[1]);
  }
  close(ends[1]);
  Outcome outcome;
  outcome.output = read_to_end(ends[0]);
  close(ends[0]);

  int status = 0;
  rusage usage{};
  require(wait4(child, &status, 0, &usage) == child, "wait4");
  outcome.seconds = stopwatch.seconds();
  outcome.peak_bytes = peak_of(usage);
  if (WIFEXITED(status)) {
    outcome.status = WEXITSTATUS(status);
  } else {
    outcome.status = WTERMSIG(status);
    outcome.end = outcome.status == SIGALRM ? Outcome::End::timed_out : Outcome::End::crashed;
  }
  return outcome;
}

Outcome run_aside(const std::function<bool()>& work, const Caps& caps) {
  Outcome outcome = run_in_child([&] { return work() ? 0 : 1; }, caps);
  std::cout << outcome.output << std::flush;
  return outcome;
}

Outcome run_program(std::vector<std::string> arguments, const std::string& locale) {
  std::vector<char*> pointers;
  pointers.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) pointers.push_back(argument.data());
  pointers.push_back(nullptr);
  return run_in_child([&] {
    setenv("LC_ALL", locale.c_str(), 1);
    execvp(pointers.front(), pointers.data());
    return 127;
  });
}

std::string brzo_command() {
  if (run_program({BRZO_COMMAND, "--version"}).status == 127) {
    throw Unavailable("the brzo command is not built");
  }
  return BRZO_COMMAND;
}

void set_deadline(double seconds) {
  const auto microseconds = static_cast<long>(std::ceil(seconds * 1e6));
  const itimerval timer{{0, 0}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  require(setitimer(ITIMER_REAL, &timer, nullptr) == 0, "setitimer");
}

std::size_t peak_bytes() {
  rusage usage{};
  require(getrusage(RUSAGE_SELF, &usage) == 0, "getrusage");
  return peak_of(usage);
}

std::size_t heap_bytes() {
#if defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
#else
  return 0;
#endif
}

}  // namespace brzo::bench
