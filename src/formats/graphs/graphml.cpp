// GraphML, parsed by pugixml, which expands no entities and opens no other files.
#include "formats/graphs/readers.hpp"

#ifdef TCIM_HAS_PUGIXML

#include <map>
#include <pugixml.hpp>

#include "formats/bytes/encoding.hpp"
#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"
#include "formats/graphs/named_graph.hpp"

namespace tcim {
namespace {

// Without its namespace prefix.
std::string_view tag_of(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

// A character reference can spell what UTF-8 cannot.
std::string clean(std::string_view text) { return repaired_utf8(text).value_or(std::string(text)); }

class GraphmlReader {
 public:
  GraphmlReader(TextInput& input, const ReadOptions& options)
      : input_(input), graph_(input, options), text_(input.rest()) {}

  void read(GraphBuilder& builder) {
    parse();
    const pugi::xml_node root = document_.document_element();
    if (tag_of(root) != "graphml") {
      input_.refuse_at(line_of(root), "the document is <{}>, not <graphml>; export it as GraphML",
                       excerpt(root.name()));
    }
    pugi::xml_node graph;
    for (const pugi::xml_node child : root.children()) {
      if (tag_of(child) == "key") read_key(child);
      if (tag_of(child) != "graph") continue;
      if (graph) input_.refuse_at(line_of(child), "a second graph starts here; keep one graph in the file");
      graph = child;
    }
    read_graph(graph, true);
    graph_.feed(builder, is_directed(graph, true));
  }

 private:
  // Parsing in place spares a copy but overwrites line ends, so those are found first.
  void parse() {
    ticker_.repeat(text_.size(), [&](std::uint64_t i) {
      if (text_[i] == '\n' || (text_[i] == '\r' && text_[i + 1] != '\n')) line_ends_.push_back(i);
    });
    check_nesting();
    // pugixml takes its memory in one go, and from no Buffer: 64 bytes for a node, and 40 for an attribute.
    const auto count = [&](char mark) {
      return static_cast<std::uint64_t>(std::count(text_.begin(), text_.end(), mark));
    };
    if (MemoryCeiling::is_in_force()) MemoryCeiling::make_room(64 * count('<') + 40 * count('='));
    const pugi::xml_parse_result result =
        document_.load_buffer_inplace(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!result) {
      input_.refuse_at(line_at(result.offset),
                       "the XML is damaged or cut short ({}); export or download it again",
                       lower_case(result.description()));
    }
  }

  // Before a tree is built for it, which would take twenty times the text.
  void check_nesting() {
    const std::string_view text = text_;
    int depth = 0;
    for (std::size_t at = text.find('<'); at != std::string_view::npos;
         at = text.find('<', at), ticker_.work()) {
      const std::string_view tag = text.substr(at);
      if (tag.starts_with("<!--") || tag.starts_with("<![CDATA[")) {
        at = text.find(tag[2] == '-' ? "-->" : "]]>", at + 4);
        continue;
      }
      at = text.find_first_of("\"'>", at);
      while (at != std::string_view::npos && text[at] != '>') {
        at = text.find(text[at], at + 1);
        if (at != std::string_view::npos) at = text.find_first_of("\"'>", at + 1);
      }
      if (at == std::string_view::npos) return;
      if (tag[1] == '/') depth = std::max(depth - 1, 0);
      if (tag[1] != '/' && tag[1] != '?' && tag[1] != '!' && text[at - 1] != '/') check_depth(++depth, at);
    }
  }

  void check_depth(int depth, std::size_t offset) const {
    if (depth <= kDeepestNesting) return;
    input_.refuse_at(line_at(offset), "elements are nested past the limit of {} levels; flatten them",
                     kDeepestNesting);
  }

  std::uint64_t line_at(std::uint64_t offset) const {
    return std::lower_bound(line_ends_.begin(), line_ends_.end(), offset) - line_ends_.begin() + 1;
  }

  std::uint64_t line_of(pugi::xml_node element) const { return line_at(element.offset_debug()); }

  void read_key(pugi::xml_node key) {
    const std::string id = key.attribute("id").value();
    const std::string name = key.attribute("attr.name").as_string(id.c_str());
    key_names_[id] = name;
    const std::string_view domain = key.attribute("for").as_string("all");
    for (const pugi::xml_node child : key.children()) {
      if (tag_of(child) == "default" && (domain == "edge" || domain == "all"))
        graph_.offer_default(name, child.text().get());
    }
  }

  std::string_view name_of(pugi::xml_node data) const {
    const std::string_view key = data.attribute("key").value();
    const auto found = key_names_.find(key);
    return found != key_names_.end() ? found->second : key;
  }

  bool is_directed(pugi::xml_node graph, bool inherited) const {
    const std::string value = lower_case(graph.attribute("edgedefault").value());
    if (!value.empty() && value != "directed" && value != "undirected") {
      input_.refuse_at(line_of(graph), "edgedefault is '{}'; make it directed or undirected", excerpt(value));
    }
    return value.empty() ? inherited : value == "directed";
  }

  // Graphs nested in nodes are part of the one graph.
  void read_graph(pugi::xml_node graph, bool inherited_direction) {
    check_depth(++graph_depth_, graph.offset_debug());
    const bool directed = is_directed(graph, inherited_direction);
    for (const pugi::xml_node child : graph.children()) {
      const std::string_view tag = tag_of(child);
      if (tag == "node") read_node(child, directed);
      if (tag == "edge") read_edge(child, directed);
      if (tag == "hyperedge")
        input_.refuse_at(line_of(child), "a hyperedge has no source and target; replace it by edges");
      ticker_.work();
    }
    --graph_depth_;
  }

  void read_node(pugi::xml_node node, bool directed) {
    NodeNames names;
    for (const pugi::xml_node child : node.children()) {
      if (tag_of(child) == "graph") read_graph(child, directed);
      if (tag_of(child) != "data") continue;
      offer_name(names, name_of(child), clean(child.text().get()));
      // yEd keeps the label inside the node's drawing.
      const pugi::xml_node drawn = child.first_child().child("y:NodeLabel");
      if (drawn && names[0].empty()) names[0] = clean(trimmed(drawn.text().get()));
    }
    graph_.add_node(clean(node.attribute("id").value()), names, line_of(node));
  }

  void read_edge(pugi::xml_node edge, bool directed) {
    for (const pugi::xml_node child : edge.children()) {
      if (tag_of(child) == "graph") read_graph(child, directed);
    }
    for (const pugi::xml_node child : edge.children()) {
      if (tag_of(child) == "data") graph_.offer_value(name_of(child), child.text().get());
    }
    graph_.add_edge(clean(edge.attribute("source").value()), clean(edge.attribute("target").value()),
                    edge.attribute("directed").as_bool(directed), line_of(edge));
  }

  const TextInput& input_;
  NamedGraph graph_;
  std::string text_;
  ProgressTicker ticker_{input_.origin().callbacks, "reading", 0};
  Buffer<std::uint64_t> line_ends_;
  pugi::xml_document document_;
  std::map<std::string, std::string, std::less<>> key_names_;
  int graph_depth_ = 0;
};

}  // namespace

void read_graphml(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  GraphmlReader(input, options).read(builder);
}

}  // namespace tcim

#else

void tcim::read_graphml(TextInput& input, const ReadOptions&, GraphBuilder&) {
  refuse("{}: this build of tcim cannot read GraphML; export GML or CSV, or install pugixml and build again",
         input.name());
}

#endif
