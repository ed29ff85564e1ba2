#include "formats/read_graph.hpp"

#include <zlib.h>

#include <cstring>

#include "graph/graph_builder.hpp"
#include "graph/numbers.hpp"

namespace tcim {

GraphData read_text_graph(const std::filesystem::path& file, const ReadOptions& options,
                          const Callbacks& callbacks) {
  check_read_options(options);
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> input(
      file == "-" ? gzdopen(0, "r") : gzopen(file.c_str(), "r"), gzclose);
  if (!input) refuse("cannot read {}: {}", file.string(), system_reason());
  GraphBuilder builder(file.string(), "edge-list", options, callbacks);
  std::array<char, 4096> line{};
  std::optional<std::array<std::uint64_t, 2>> counts;
  std::uint64_t rows = 0;
  for (std::uint64_t number = 1; gzgets(input.get(), line.data(), line.size()) != nullptr; ++number) {
    std::vector<std::string_view> fields;
    char* rest = line.data();
    while (const char* field = strtok_r(rest, " \t,\r\n", &rest)) fields.emplace_back(field);
    if (fields.empty() || fields[0][0] == '#' || fields[0][0] == '%') continue;
    if (fields.size() < 2) refuse("{}, line {}: an edge needs two fields", file.string(), number);
    builder.set_line(number);
    const auto n = parse_plain_whole(fields[0]);
    const auto m = parse_plain_whole(fields[1]);
    if (rows++ == 0 && fields.size() == 2 && n && m) {
      counts = {*n, *m};
    } else {
      builder.add_edge(fields[0], fields[1], fields.size() > 2 ? parse_real(fields[2]) : std::nullopt);
    }
  }
  int error = Z_OK;
  gzerror(input.get(), &error);
  if (error != Z_OK) refuse("{} is cut short or damaged", file.string());
  if (counts) {
    const auto [n, m] = *counts;
    const auto ids = builder.number_range();
    if (ids && m == rows - 1 && ids->highest < n + (ids->lowest > 0)) {
      builder.add_declared_nodes(ids->highest == n, n);
    } else {
      builder.add_edge(n, m);
    }
  }
  return builder.finish();
}

}  // namespace tcim
