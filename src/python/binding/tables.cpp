// The readers' rules, for a table that Python holds.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "io/nodes/node_file.hpp"
#include "python/binding/binding.hpp"

namespace tcim::python {
namespace nb = nanobind;
namespace {

// A missing cell is empty.
class TableInMemory {
 public:
  using Cells = std::vector<std::string>;

  TableInMemory(std::string title, Cells names, std::vector<Cells> rows)
      : names_(std::move(names)),
        cells_(std::move(rows)),
        rows_(cells_.begin(), cells_.end()),
        columns_{std::move(title), {names_.begin(), names_.end()}, rows_, names_.size()} {}
  TableInMemory(const TableInMemory&) = delete;

  const Columns& columns() const { return columns_; }

 private:
  Cells names_;
  std::vector<Cells> cells_;
  std::vector<Fields> rows_;
  Columns columns_;
};

using Cells = TableInMemory::Cells;

nb::tuple edge_columns(const TableInMemory& table, const nb::dict& given) {
  const EdgeColumns found = find_edge_columns(table.columns(), arguments_from("read", given).reading);
  return nb::make_tuple(found.source, found.target, found.value, found.direction, found.tie);
}

nb::tuple nodes_in(const TableInMemory& table, const Graph& graph, std::string_view option,
                   const std::string& node_column, const std::string& column) {
  const GraphData& data = GraphState::of(graph).data;
  const NumberedNodes read = read_nodes(table.columns(), data, {use_named(option), node_column, column});
  return nb::make_tuple(data.labels.of(read.nodes), std::vector(read.numbers.begin(), read.numbers.end()),
                        read.names);
}

std::string doubt_about_labels(const Cells& labels) {
  const std::set<std::string_view> all(labels.begin(), labels.end());
  for (const std::string& label : labels) {
    if (!label.empty() && has_lost_digits(label))
      return fmt::format("ids such as {} have lost digits, so nodes may have merged", label);
    if (may_be_a_list(label, [&](std::string_view part) { return all.contains(part); }))
      return fmt::format("'{}' may be one label or a list of nodes", excerpt(label));
  }
  return "";
}

}  // namespace

void add_tables(nb::module_& module) {
  nb::class_<TableInMemory>(module, "Table")
      .def(nb::init<std::string, Cells, std::vector<Cells>>())
      .def("edge_columns", edge_columns)
      .def("nodes", nodes_in);
  module.def("doubt_about_labels", doubt_about_labels);
  module.def("names_probabilities", [](std::string_view name) { return names_a(Role::Probability, name); });
  module.def("names_a_weight", names_a_weight);
  module.def("names_nodes", [](std::string_view name) { return names_a(Role::Node, name); });
  module.def("is_missing", is_missing);
  module.def("says_yes", says_yes);
  module.def("is_undirected_type", [](std::string_view cell) { return is_directed_type(cell) == false; });
}

}  // namespace tcim::python
