// One text in several parts: the files that Spark or Hive leave in a folder, or stretches of whole lines of
// one file.
#pragma once

#include <optional>

#include "formats/bytes/byte_stream.hpp"

namespace tcim {

struct Part {
  std::filesystem::path file;
  std::uint64_t size;
  std::optional<std::uint64_t> first_byte = {};  // of a stretch; a whole file is unpacked and decoded
};

// In the order of their names. None if it is no folder of parts.
std::vector<Part> parts_in_folder(const std::filesystem::path& folder);

// Of about equal sizes.
std::vector<Part> stretches_of(const std::filesystem::path& file, std::uint64_t count);

// `start`, and then the parts. It lists the files in origin.parts as it comes to them.
std::unique_ptr<ByteSource> open_parts(std::vector<Part> parts, Origin& origin, std::string start = {});

// Turns "FOLDER, line 1234" into the part's name and its own line.
std::string placed_in_part(std::string message, const Origin& origin);

}  // namespace tcim
