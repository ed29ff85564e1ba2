// GraphML: <key> declares the attributes, and <graph> holds the nodes and the edges.

#include "io/graphs/named_graph.hpp"
#include "io/graphs/readers.hpp"
#include "io/graphs/xml/xml_document.hpp"

namespace tcim {
namespace {

struct GraphmlReader {
  const TextInput& input;
  NamedGraph network;
  XmlDocument xml;
  std::map<std::string, std::string, std::less<>> key_names = {};

  void read(GraphBuilder& builder) {
    for_children(xml.root(), "key", [&](pugi::xml_node key) { read_key(key); });
    const pugi::xml_node graph = xml.graph();
    read_graph(graph, true);
    network.feed(builder, is_directed(graph, true));
  }

  void read_key(pugi::xml_node key) {
    const std::string id = key.attribute("id").value();
    const std::string name = key.attribute("attr.name").as_string(id.c_str());
    key_names[id] = name;
    const std::string_view domain = key.attribute("for").as_string("all");
    for (const pugi::xml_node child : key.children()) {
      if (tag_of(child) == "default" && (domain == "edge" || domain == "all"))
        network.offer_default(name, child.text().get(), xml.line_of(child));
    }
  }

  // Some programs declare no keys, and use the attribute's name for one.
  std::string_view name_of(pugi::xml_node data) const {
    const std::string_view key = data.attribute("key").value();
    if (const auto found = key_names.find(key); found != key_names.end()) return found->second;
    if (key_names.empty() || is_listed(lower_case(key), "label name weight")) return key;
    input.refuse_at(xml.line_of(data), "no <key> has the id '{}'; declare it, or correct the id",
                    excerpt(key));
  }

  bool is_directed(pugi::xml_node graph, bool inherited) const {
    const std::string value = xml.choice(graph, "edgedefault", "directed undirected");
    return value.empty() ? inherited : value == "directed";
  }

  // Graphs nested in nodes are part of the one graph.
  void read_graph(pugi::xml_node graph, bool inherited_direction) {
    const bool directed = is_directed(graph, inherited_direction);
    for (const pugi::xml_node child : graph.children()) {
      const std::string_view tag = tag_of(child);
      if (tag == "node") read_node(child, directed);
      if (tag == "edge") read_edge(child, directed);
      if (tag == "hyperedge")
        input.refuse_at(xml.line_of(child), "a hyperedge has no source and target; replace it by edges");
      xml.tick();
    }
  }

  void read_node(pugi::xml_node node, bool directed) {
    NodeNames names;
    for (const pugi::xml_node child : node.children()) {
      if (tag_of(child) == "graph") read_graph(child, directed);
      if (tag_of(child) != "data") continue;
      offer_name(names, name_of(child), child.text().get());
      // yEd keeps the label inside the node's drawing.
      const pugi::xml_node drawn = child.first_child().child("y:NodeLabel");
      if (drawn && names[0].empty()) names[0] = trimmed(drawn.text().get());
    }
    network.add_node(node.attribute("id").value(), names, xml.line_of(node));
  }

  void read_edge(pugi::xml_node edge, bool directed) {
    for_children(edge, "graph", [&](pugi::xml_node graph) { read_graph(graph, directed); });
    for_children(edge, "data", [&](pugi::xml_node data) {
      network.offer_value(name_of(data), data.text().get(), xml.line_of(data));
    });
    const std::string own = xml.choice(edge, "directed", "true false 1 0 yes no");
    network.add_edge(edge.attribute("source").value(), edge.attribute("target").value(),
                     own.empty() ? directed : is_listed(own, "true 1 yes"), xml.line_of(edge));
  }
};

}  // namespace

void read_graphml(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  GraphmlReader{input, {input, options}, {input, "graphml"}}.read(builder);
}

}  // namespace tcim
