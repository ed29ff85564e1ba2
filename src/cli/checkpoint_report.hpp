#pragma once

#include "cli/command.hpp"

namespace tcim {

// What a checkpoint holds and whether it is whole, from reading every piece in this process. Changes nothing.
Report describe_checkpoint(const std::filesystem::path& folder, const Callbacks& callbacks);

}  // namespace tcim
