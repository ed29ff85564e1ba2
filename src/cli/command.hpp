// What a command of the program is made of.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "cluster/call.hpp"
#include "tcim/graph.hpp"

namespace tcim {

using Json = nlohmann::ordered_json;

// A command's result, which matters on rank 0 alone. The caller adds what every `run` object has.
struct Report {
  std::string text;  // for people
  Json json;         // everything outside `run`
  Json run = Json::object();
  // Files to write whole, and their content.
  std::vector<std::pair<std::filesystem::path, std::string>> files;
};

class Command {
 public:
  virtual ~Command() = default;

  // Names the command and its options, and points them at its members.
  virtual CommandSpec describe() = 0;

  // Runs on every rank, inside Cluster::together. Output files have been checked already.
  virtual Report run(const Context& context, const GivenOptions& given) = 0;
};

std::unique_ptr<Command> make_select_command();
std::unique_ptr<Command> make_evaluate_command();
std::unique_ptr<Command> make_convert_command();
std::unique_ptr<Command> make_generate_command();
std::unique_ptr<Command> make_info_command();

}  // namespace tcim
