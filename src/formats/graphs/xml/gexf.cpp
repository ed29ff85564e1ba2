// GEXF, the format of Gephi: <graph> holds <attributes>, <nodes> and <edges>.
#ifdef TCIM_HAS_PUGIXML

#include <cmath>
#include <map>

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/graphs/named_graph.hpp"
#include "formats/graphs/readers.hpp"
#include "formats/graphs/xml/xml_document.hpp"

namespace tcim {
namespace {

class GexfReader {
 public:
  GexfReader(TextInput& input, const ReadOptions& options)
      : input_(input), graph_(input, options), xml_(input, "gexf") {}

  void read(GraphBuilder& builder) {
    const pugi::xml_node graph = xml_.graph();
    const std::string type = xml_.choice(graph, "defaultedgetype", "directed undirected mutual mixed");
    for_children(graph, "attributes", [&](pugi::xml_node attributes) {
      if (lower_case(attributes.attribute("class").value()) != "edge") return;
      for_children(attributes, "attribute", [&](pugi::xml_node attribute) { declare(attribute); });
    });
    read_members(graph, 1);
    // Gephi leaves out a weight of 1.
    if (any_weight_ && !weight_has_default_) graph_.offer_default("weight", "1", 0);
    graph_.feed(builder, type == "directed");
  }

 private:
  // Times are numbers, or else dates that sort as text.
  static std::pair<double, std::string_view> time_of(pugi::xml_node value) {
    const std::string_view time = value.attribute(value.attribute("start") ? "start" : "timestamp").value();
    return {time.empty() ? -HUGE_VAL : parse_real(time).value_or(0), time};
  }

  void declare(pugi::xml_node attribute) {
    const std::string id = attribute.attribute("id").value();
    const std::string& title = titles_[id] = attribute.attribute("title").as_string(id.c_str());
    for_children(attribute, "default", [&](pugi::xml_node value) {
      graph_.offer_default(title, value.text().get(), xml_.line_of(value));
      weight_has_default_ = weight_has_default_ || lower_case(title) == "weight";
    });
  }

  // A node may hold nodes and edges, which are part of the one graph.
  void read_members(pugi::xml_node parent, int depth) {
    xml_.check_depth(depth, parent.offset_debug());
    for_children(parent, "nodes", [&](pugi::xml_node nodes) {
      for_children(nodes, "node", [&](pugi::xml_node node) {
        graph_.add_node(node.attribute("id").value(), {node.attribute("label").value()}, xml_.line_of(node));
        read_members(node, depth + 1);
      });
    });
    for_children(parent, "edges", [&](pugi::xml_node edges) {
      for_children(edges, "edge", [&](pugi::xml_node edge) { read_edge(edge); });
    });
    xml_.tick();
  }

  void offer(std::string_view title, pugi::xml_attribute value, pugi::xml_node element) {
    const bool is_weight = lower_case(title) == "weight";
    any_weight_ = any_weight_ || is_weight;
    graph_.offer_value(is_weight && !weight_has_default_ ? "weight" : title, value.value(),
                       xml_.line_of(element));
  }

  void read_attribute(pugi::xml_node value) {
    const std::string_view id =
        value.attribute(value.attribute("for") ? "for" : "id").value();  // "id" in GEXF 1.0
    const auto title = titles_.find(id);
    if (title == titles_.end() && id != "weight") {
      input_.refuse_at(xml_.line_of(value),
                       "no edge <attribute> has the id '{}'; declare it, or correct the id", excerpt(id));
    }
    offer(title != titles_.end() ? title->second : id, value.attribute("value"), value);
  }

  void read_edge(pugi::xml_node edge) {
    if (const pugi::xml_attribute weight = edge.attribute("weight")) offer("weight", weight, edge);
    std::vector<pugi::xml_node> all;
    for_children(edge, "attvalues", [&](pugi::xml_node values) {
      for_children(values, "attvalue", [&](pugi::xml_node value) { all.push_back(value); });
    });
    std::ranges::stable_sort(all, {}, time_of);  // The latest value holds.
    for (const pugi::xml_node value : all) read_attribute(value);
    const std::string_view type = trimmed(edge.attribute("type").value());
    graph_.add_edge(edge.attribute("source").value(), edge.attribute("target").value(),
                    is_directed_type(type), xml_.line_of(edge));
    xml_.tick();
  }

  const TextInput& input_;
  NamedGraph graph_;
  XmlDocument xml_;
  std::map<std::string, std::string, std::less<>> titles_;  // of the edges' attributes, by id
  bool any_weight_ = false;
  bool weight_has_default_ = false;
};

}  // namespace

void read_gexf(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  GexfReader(input, options).read(builder);
}

}  // namespace tcim

#endif
