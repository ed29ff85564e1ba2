// GEXF, the format of Gephi: <graph> holds <attributes>, <nodes> and <edges>.
#include <cmath>

#include "io/graphs/named_graph.hpp"
#include "io/graphs/readers.hpp"
#include "io/graphs/xml/xml_document.hpp"

namespace tcim {
namespace {

struct GexfReader {
  const TextInput& input;
  NamedGraph network;
  XmlDocument xml;
  std::map<std::string, std::string, std::less<>> titles = {};  // of the edges' attributes, by id

  void read(GraphBuilder& builder) {
    const pugi::xml_node graph = xml.graph();
    const std::string type = xml.choice(graph, "defaultedgetype", "directed undirected mutual mixed");
    for_children(graph, "attributes", [&](pugi::xml_node attributes) {
      if (lower_case(attributes.attribute("class").value()) != "edge") return;
      for_children(attributes, "attribute", [&](pugi::xml_node attribute) { declare(attribute); });
    });
    read_members(graph);
    // Gephi leaves out a weight of 1.
    network.default_weights_to_one();
    network.feed(builder, type == "directed");
  }

  // Times are numbers, or else dates that sort as text.
  static std::pair<double, std::string_view> time_of(pugi::xml_node value) {
    const std::string_view time = value.attribute(value.attribute("start") ? "start" : "timestamp").value();
    return {time.empty() ? -HUGE_VAL : parse_real(time).value_or(0), time};
  }

  void declare(pugi::xml_node attribute) {
    const std::string id = attribute.attribute("id").value();
    std::string& title = titles[id] = attribute.attribute("title").as_string(id.c_str());
    if (lower_case(title) == "weight") title = "weight";
    for_children(attribute, "default", [&](pugi::xml_node value) {
      network.offer_default(title, value.text().get(), xml.line_of(value));
    });
  }

  // A node may hold nodes and edges, which are part of the one graph.
  void read_members(pugi::xml_node parent) {
    for_children(parent, "nodes", [&](pugi::xml_node nodes) {
      for_children(nodes, "node", [&](pugi::xml_node node) {
        network.add_node(node.attribute("id").value(), {node.attribute("label").value()}, xml.line_of(node));
        read_members(node);
      });
    });
    for_children(parent, "edges", [&](pugi::xml_node edges) {
      for_children(edges, "edge", [&](pugi::xml_node edge) { read_edge(edge); });
    });
    xml.tick();
  }

  void read_attribute(pugi::xml_node value) {
    const std::string_view id =
        value.attribute(value.attribute("for") ? "for" : "id").value();  // "id" in GEXF 1.0
    const auto title = titles.find(id);
    if (title == titles.end() && id != "weight") {
      input.refuse_at(xml.line_of(value),
                      "no edge <attribute> has the id '{}'; declare it, or correct the id", excerpt(id));
    }
    network.offer_value(title != titles.end() ? title->second : id, value.attribute("value").value(),
                        xml.line_of(value));
  }

  void read_edge(pugi::xml_node edge) {
    network.offer_value("weight", edge.attribute("weight").value(), xml.line_of(edge));
    std::vector<pugi::xml_node> all;
    for_children(edge, "attvalues", [&](pugi::xml_node values) {
      for_children(values, "attvalue", [&](pugi::xml_node value) { all.push_back(value); });
    });
    std::ranges::stable_sort(all, {}, time_of);  // The latest value holds.
    for (const pugi::xml_node value : all) read_attribute(value);
    const std::string_view type = trimmed(edge.attribute("type").value());
    network.add_edge(edge.attribute("source").value(), edge.attribute("target").value(),
                     is_directed_type(type), xml.line_of(edge));
    xml.tick();
  }
};

}  // namespace

void read_gexf(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  GexfReader{input, {input, options}, {input, "gexf"}}.read(builder);
}

}  // namespace tcim
