#include "io/graphs/read_graph.hpp"

#include <fstream>
#include <map>

#include "io/bytes/parts.hpp"
#include "io/graphs/readers.hpp"

namespace tcim {
namespace {

namespace fs = std::filesystem;

std::string attributes_beside(const fs::path& file) {
  std::ifstream stream(file.parent_path() / "attribute.txt");
  std::string text(1024, '\0');
  text.resize(stream.read(text.data(), static_cast<std::streamsize>(text.size())).gcount());
  return text;
}

std::optional<fs::path> graph_in_folder(const fs::path& folder) {
  for (const char* name : {"graph_ic.inf", "graph_ic.inf.gz", "graph.txt"}) {
    std::error_code ignored;
    if (fs::exists(folder / name, ignored)) return folder / name;
  }
  return std::nullopt;
}

}  // namespace

bool holds_a_graph(const fs::path& folder) {
  return graph_in_folder(folder) || !parts_in_folder(folder).empty();
}

void read_text_graph(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  if (input.peek(1).empty()) refuse("{} is empty; export or download it again", input.name());
  const std::string_view name = options.format == "auto" ? detect_format(input) : options.format;
  if (name == "hdf5") refuse("{} is text, not hdf5; leave out <<format>>", input.name());
  if ((!options.columns.empty() || reads_lengths(options)) &&
      !is_listed(name, "edge-list graphml gml gexf")) {
    refuse(
        "{} is in the {} format, which has no columns to choose; leave out <<{}>>, or pass "
        "<<format=edge-list>>",
        input.name(), name, options.columns.empty() ? "lengths" : "columns");
  }
  builder.name_input(input.name(), input.origin().parts);
  builder.rename_format(std::string(name));
  for (const std::string& wrapping : input.wrappings()) builder.describe(wrapping);
  if (name == "edge-list") return read_edge_list(input, options, builder, nullptr);
  static const std::map<std::string_view, Reader*> kReaders{{"adjacency-list", read_adjacency_list},
                                                            {"adjacency-matrix", read_adjacency_matrix},
                                                            {"sif", read_sif},
                                                            {"matrix-market", read_matrix_market},
                                                            {"metis", read_metis},
                                                            {"pajek", read_pajek},
                                                            {"graphml", read_graphml},
                                                            {"gml", read_gml},
                                                            {"gexf", read_gexf}};
  kReaders.at(name)(input, options, builder);
}

void read_text_graph(const fs::path& file, const ReadOptions& options, const Callbacks& callbacks,
                     GraphBuilder& builder) {
  std::error_code ignored;
  const bool is_folder = file != "-" && fs::is_directory(file, ignored);
  if (const std::vector<Part> parts = is_folder ? parts_in_folder(file) : std::vector<Part>();
      !parts.empty()) {
    Origin origin{callbacks, file.string()};
    builder.describe(counted(parts.size(), "part"));
    TextInput input(open_parts(parts, origin, options.encoding), origin);
    return read_text_graph(input, options, builder);
  }
  const fs::path path = is_folder ? graph_in_folder(file).value_or("") : file;
  if (is_folder && path.empty())
    refuse("{} is a folder with no graph_ic.inf and no part-*; name the graph's file", file.string());
  Origin origin{callbacks, input_name(path), options.encoding};
  TextInput input(open_file(path, origin), origin);
  if (origin.attributes.empty() && (is_folder || input.extension() == ".inf"))
    origin.attributes = attributes_beside(path);
  read_text_graph(input, options, builder);
}

}  // namespace tcim
