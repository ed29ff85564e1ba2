#pragma once

#include "base/buffer.hpp"
#include "formats/seeds/node_columns.hpp"

namespace tcim {

// The chances in a list of suspected seeds. A column with a number outside [0, 1] holds something else, and
// is ignored. So a fault in a row counts only once all rows have been seen.
class ChanceColumn {
 public:
  static std::optional<std::size_t> find(std::span<const std::string_view> names);
  // Warns of a column that looks like chances, but is not named so.
  static void warn_of_unnamed(const NodeColumns& columns, std::size_t nodes);

  ChanceColumn(const TextInput& input, const Labels& labels) : input_(input), labels_(labels) {}

  void add(NodeId node, std::string_view field, std::uint64_t line);
  // One for each distinct node, in the order of the rows; or none.
  Buffer<double> finish();

 private:
  struct Finding {
    std::uint64_t line;
    std::string text;
  };

  const TextInput& input_;
  const Labels& labels_;
  Buffer<double> chances_;
  Buffer<std::uint64_t> lines_;
  Buffer<std::uint32_t> places_from_1_{labels_.count};  // for each node
  std::optional<Finding> out_of_range_;
  std::optional<Finding> fault_;
};

}  // namespace tcim
