// What a command of the program is made of.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "base/output_file.hpp"
#include "cli/options.hpp"
#include "tcim/tcim.hpp"

namespace tcim {

// What a command has to give out.
struct Outcome {
  Report report;
  std::vector<std::pair<std::filesystem::path, std::function<void(OutputFile&)>>> files =
      {};  // and what fills them

  void add_file(const std::filesystem::path& path, std::string content) {
    files.emplace_back(path, [text = std::move(content)](OutputFile& file) { file.write(text); });
  }
};

class Command {
 public:
  virtual ~Command() = default;

  // Names the command and its options, and points them at its members.
  virtual CommandSpec describe() = 0;

  // Runs on every rank; the outcome is wanted only on the one that `speaks`. Output files are checked
  // already.
  virtual Outcome run(const Context& context, const GivenOptions& given, bool speaks) = 0;
};

std::unique_ptr<Command> make_select_command();
std::unique_ptr<Command> make_evaluate_command();
std::unique_ptr<Command> make_convert_command();
std::unique_ptr<Command> make_generate_command();
std::unique_ptr<Command> make_info_command();

}  // namespace tcim
