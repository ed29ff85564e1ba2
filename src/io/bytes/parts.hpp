// One text in several parts: the files that Spark or Hive leave in a folder, or byte ranges of one file.
#pragma once

#include "io/bytes/byte_stream.hpp"

namespace tcim {

struct Part {
  std::filesystem::path file;
  std::uint64_t size;
  std::optional<std::uint64_t> first_byte = {};  // of a byte range; a whole file is unpacked and decoded
};

// Returns the files that Spark would read, in the order of their names, or none if no file is named like a
// part. Refuses a folder of which some edges would be left out.
std::vector<Part> parts_in_folder(const std::filesystem::path& folder);

// Splits a file into `count` ranges of whole lines, of about equal sizes.
std::vector<Part> split_at_lines(const std::filesystem::path& file, std::uint64_t count);

// Reads `start` and then the parts as one text in UTF-8. Each file is added to origin.parts when it is
// opened.
std::unique_ptr<ByteSource> open_parts(std::vector<Part> parts, Origin& origin, std::string encoding = {},
                                       std::string start = {});

}  // namespace tcim
