// The brzo command: runs a request, and turns what it throws into a message and an exit status.
#include <csignal>
#include <exception>
#include <new>

#include "io/output.hpp"
#include "request.hpp"

int main(int argc, char** argv) {
  using namespace brzo::command;
  // A write that fails then comes back as an error, so that there is time to clean up.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const Request request = read_command_line({argv + 1, argv + argc});
    return static_cast<int>(request.run == nullptr ? Status::yes : request.run(request));
  } catch (const WriteError& error) {
    if (!error.closed_pipe()) print_error(error.what());
  } catch (const std::bad_alloc&) {
    print_error("out of memory; try a lower --table-bytes, fewer patterns or a smaller input");
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return static_cast<int>(Status::error);
}
