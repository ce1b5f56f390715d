// Reading, cutting and making texts.
#include "support/text.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include "support/process.hpp"

namespace brzo::bench {

std::string read_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  file.peek();  // A folder opens, but cannot be read.
  if (file.fail()) throw Unavailable("cannot read " + path + ": " + std::strerror(errno));
  std::ostringstream text;
  text << file.rdbuf();
  return std::move(text).str();
}

std::string read_required_file(const std::string& path) {
  try {
    return read_file(path);
  } catch (const Unavailable& missing) {
    throw std::runtime_error(missing.what());
  }
}

std::string command_output(const std::string& folder, std::string_view command) {
  const std::string name(command);
  std::vector<std::string> arguments = split(command, ' ');
  arguments.front() = folder + '/' + arguments.front();
  Outcome outcome = run_program(arguments);
  if (!outcome.succeeded()) {
    throw Unavailable("the command `" + name + "` ended with " + std::to_string(outcome.status));
  }
  return std::move(outcome.output);
}

std::string sample_text(std::string_view name) {
  return command_output(BRZO_SOURCE_DIR "/bench/workloads", "text " + std::string(name));
}

void write_file(const std::string& path, std::string_view text) {
  const std::string draft = path + ".part";
  std::ofstream file(draft, std::ios::binary);
  file << text;
  file.close();
  if (file && std::rename(draft.c_str(), path.c_str()) == 0) return;
  const std::string reason = std::strerror(errno);
  std::remove(draft.c_str());
  throw std::runtime_error("cannot write " + path + ": " + reason);
}

ScratchFolder::ScratchFolder() : path_(std::filesystem::temp_directory_path() / "brzo-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) {
    throw std::runtime_error("cannot make " + path_ + ": " + std::strerror(errno));
  }
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::write(const std::string& name, std::string_view text) const {
  std::string path = path_of(name);
  write_file(path, text);
  return path;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char character : text) {
    if (character == separator) {
      parts.emplace_back();
    } else {
      parts.back() += character;
    }
  }
  return parts;
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    const bool crlf = end < text.size() && end > 0 && text[end - 1] == '\r';
    lines.push_back(text.substr(0, crlf ? end - 1 : end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != &parts.front()) text += separator;
    text += part;
  }
  return text;
}

std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  result.reserve(text.size() * times);
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

std::string random_text(std::string_view alphabet, std::size_t length, unsigned seed) {
  std::mt19937 random(seed);
  std::string text(length, '\0');
  for (char& character : text) character = alphabet[random() % alphabet.size()];
  return text;
}

}  // namespace brzo::bench
