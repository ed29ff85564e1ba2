#include "io/graphs/text_graphs.hpp"

#include <fmt/format.h>

#include <fstream>
#include <map>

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
  if (const std::vector<FilePart> parts = is_folder ? parts_in_folder(file) : std::vector<FilePart>();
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

namespace {

constexpr std::size_t kHeadBytes = std::size_t{128} << 10;

// Returns the whole lines among the first kHeadBytes of the input.
std::string head_of(const std::vector<FilePart>& parts, Origin& origin) {
  TextInput input(open_parts(parts, origin), origin);
  const std::string_view start = input.peek(kHeadBytes).substr(0, kHeadBytes);
  const std::string_view head = start.substr(0, start.rfind('\n') + 1);
  // A lone CR ends a line too, and would spoil the count.
  for (std::size_t place = 0; (place = head.find('\r', place)) != std::string_view::npos;) {
    if (head[++place] != '\n') refuse_to_share();
  }
  if (!input.wrappings().empty() || head.size() < kHeadBytes / 2) refuse_to_share();
  return std::string(head);
}

}  // namespace

bool is_worth_sharing(const std::filesystem::path& file, int ranks) {
  std::error_code ignored;
  if (ranks == 1 || file == "-" || file.extension() == ".inf") return false;
  if (!std::filesystem::is_regular_file(file, ignored)) return parts_in_folder(file).size() > 1;
  return std::filesystem::file_size(file, ignored) > 2 * kHeadBytes * ranks;
}

void read_share(const std::filesystem::path& file, const ReadOptions& options, const Callbacks& callbacks,
                ReadingShare share, GraphBuilder& builder) {
  std::vector<FilePart> parts = parts_in_folder(file);
  if (!options.encoding.empty()) refuse_to_share();
  const bool is_folder = !parts.empty();
  if (!is_folder) parts = split_at_lines(file, share.ranks);
  const Callbacks silent;
  Origin of_head{silent, file.string()};
  const std::string head = head_of(parts, of_head);
  share.head_lines = std::ranges::count(head, '\n');
  share.bytes = of_head.file_bytes;

  std::vector<FilePart> own;
  for (std::uint64_t i = 0, before = 0; i < parts.size(); before += parts[i++].size) {
    const std::uint64_t by_size = (before + parts[i].size / 2) * share.ranks / (share.bytes + 1);
    const std::uint64_t reader = !is_folder ? i : i < of_head.parts->size() ? 0 : by_size;
    if (reader == static_cast<std::uint64_t>(share.rank)) own.push_back(parts[i]);
  }
  Origin origin{callbacks, file.string()};
  TextInput input(open_parts(own, origin, {}, share.rank == 0 ? "" : head), origin);
  if ((options.format == "auto" ? detect_format(input) : options.format) != "edge-list") refuse_to_share();
  builder.rename_format("edge-list");
  if (is_folder) builder.describe(counted(parts.size(), "part"));
  read_edge_list(input, options, builder, &share);
}

void write_edge_list(const GraphStreams& graph, const std::filesystem::path& file, const Readers& readers,
                     const Callbacks& callbacks) {
  const GraphShape& shape = graph.shape;
  if (!shape.consecutive_labels || shape.first_label != 0 || shape.kind != ProbabilityKind::WeightedCascade ||
      shape.lengths.exists()) {
    refuse("an edge list would lose this graph's labels, probabilities or lengths; let {} end in .h5",
           file.string());
  }
  OutputFile output(file, readers);
  output.write(fmt::format("{} {}\n", shape.nodes, shape.edges));
  const std::uint64_t pieces = shape.edges / (1 << 14) + 1;
  std::mutex reading;  // The streams have one buffer each.
  const auto make = [&](std::size_t piece, std::string& text) {
    const IndexRange edges = IndexRange{0, shape.edges}.part(piece, pieces);
    std::unique_lock lock(reading);
    const IndexRange targets{graph.offsets.lower_bound(edges.begin + 1) - 1,
                             graph.offsets.lower_bound(edges.end)};
    Buffer<std::uint64_t> ends;
    ends.append(graph.offsets.get({targets.begin + 1, targets.end + 1}));
    Buffer<NodeId> sources;
    sources.append(graph.sources.get(edges));
    lock.unlock();
    text.clear();
    for (std::uint64_t i = 0, edge = edges.begin; i < ends.size(); ++i) {
      const std::string line_end = fmt::format(" {}\n", targets.begin + i);
      for (; edge < std::min(ends[i], edges.end); ++edge) {
        const fmt::format_int source(sources[edge - edges.begin]);
        text.append(source.data(), source.size()).append(line_end);
      }
    }
  };
  std::uint64_t done = 0;
  make_and_take<std::string>(shape.edges > 0 ? pieces : 0, make, [&](const std::string& text) {
    output.write(text);
    callbacks.progress({"writing", ++done, pieces});
  });
  output.commit();
}

}  // namespace tcim
