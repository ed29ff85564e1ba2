// Pajek networks: *Vertices, then any of *Arcs, *Edges, *Arcslist, *Edgeslist and *Matrix.
#include "io/graphs/named_graph.hpp"
#include "io/graphs/readers.hpp"

namespace tcim {
namespace {

class PajekReader {
 public:
  PajekReader(TextInput& input, const ReadOptions& options) : input_(input), graph_(input, options) {}

  void read(GraphBuilder& builder) {
    while (const std::optional<std::string_view> line = next_data_line(input_))
      line->starts_with('*') ? open_section(line->substr(1)) : read_line(*line);
    close_section();
    if (!nodes_) refuse("{}: there is no *Vertices line; add one, or name another <<format>>", input_.name());
    if (section_ == "vertices")
      input_.refuse_line("no *Arcs or *Edges follow the vertices; the file may be cut short");
    graph_.default_weights_to_one();
    graph_.feed(builder, true, *nodes_);
  }

 private:
  std::uint64_t nodes() const { return nodes_.value_or(0); }

  void open_section(std::string_view line) {
    close_section();
    const std::string name = lower_case(take_word(line));
    // A project file's data about the nodes has a *Vertices line of its own.
    if (is_listed(name, "partition vector permutation cluster hierarchy")) section_ = "skipped";
    if (section_ == "skipped" && !is_listed(name, "network arcs edges arcslist edgeslist matrix")) return;
    section_ = name;
    if (is_listed(name, "network vertices")) {
      if (nodes_) input_.refuse_line("a second network starts here; keep one network in the file");
      if (name == "vertices") nodes_ = parse_node_count(take_word(line), input_);
      two_mode_ = is_whole_number(take_word(line));
    } else if (!nodes_ || !is_listed(name, "arcs edges arcslist edgeslist matrix")) {
      input_.refuse_line("*{} is unknown, or comes before *Vertices; remove it, or move it", excerpt(name));
    } else if (name == "matrix" && two_mode_) {
      input_.refuse_line("the matrix of a two-mode network is rectangular; save it with *Edges");
    }
  }

  void close_section() {
    if (section_ == "matrix" && std::exchange(cells_, 0) != nodes() * nodes())
      input_.refuse_line("the *Matrix does not have {0} by {0} entries; the file may be cut short", nodes());
  }

  std::string take_node(std::string_view& line) const {
    return std::to_string(parse_node_number(take_word(line), nodes(), input_));
  }

  void read_line(std::string_view line) {
    if (section_ == "network")
      input_.refuse_line("'{}' comes before *Vertices; remove it, or name another <<format>>", excerpt(line));
    if (section_ == "skipped") return;
    if (section_ == "matrix") return read_cells(line);
    const std::string first = take_node(line);
    if (section_ == "vertices") return read_vertex(first, line);
    const bool directed = section_.starts_with("arcs");
    while (section_.ends_with("list") && !line.empty())
      graph_.add_edge(first, take_node(line), directed, input_.line());
    if (section_.ends_with("list")) return;
    const std::string second = take_node(line);
    // Words in place of the weight say how to draw the edge.
    const std::string_view weight = take_word(line);
    const bool is_drawing =
        weight.find_first_of("[\"") == 0 ||
        is_listed(lower_case(weight), "w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 k1 a2 k2");
    if (!weight.empty() && !is_drawing) {
      parse_weight(weight, input_);
      graph_.offer_value("weight", weight, input_.line());
    }
    graph_.add_edge(first, second, directed, input_.line());
  }

  void read_vertex(const std::string& id, std::string_view rest) {
    rest = trimmed(rest);
    if (rest.starts_with('"') && rest.find('"', 1) == std::string_view::npos)
      input_.refuse_line("the vertex's name opens a quote and does not close it; the file may be cut short");
    // A name ends at the first quote that a blank follows: Pajek has no way to escape one.
    std::size_t close = rest.starts_with('"') ? rest.find('"', 1) : std::string_view::npos;
    while (close < rest.size() - 1 && !is_blank(rest[close + 1])) close = rest.find('"', close + 1);
    const std::string_view name =
        close != std::string_view::npos ? rest.substr(1, close - 1) : take_word(rest);
    graph_.add_node(id, {std::string(name)}, input_.line());
  }

  void read_cells(std::string_view line) {
    for (std::string_view word; !(word = take_word(line)).empty(); ++cells_) {
      if (parse_weight(word, input_) == 0 || cells_ >= nodes() * nodes()) continue;
      graph_.offer_value("weight", word, input_.line());
      graph_.add_edge(std::to_string(cells_ / nodes() + 1), std::to_string(cells_ % nodes() + 1), true,
                      input_.line());
    }
  }

  TextInput& input_;
  NamedGraph graph_;
  std::string section_ = "network";
  std::optional<std::uint64_t> nodes_;
  bool two_mode_ = false;
  std::uint64_t cells_ = 0;
};

}  // namespace

void read_pajek(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  PajekReader(input, options).read(builder);
}

}  // namespace tcim
