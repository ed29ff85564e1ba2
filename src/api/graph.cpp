#include "api/entry.hpp"
#include "api/inheritance.hpp"
#include "api/labels.hpp"
#include "graph/shared_graph.hpp"
#include "io/load_graph.hpp"

namespace tcim {
namespace {

std::shared_ptr<const GraphState> make_state(const Context& context, const std::string& input,
                                             const ReadOptions& reading, const CallTerms& terms,
                                             const std::function<GraphData(const Call&)>& make) {
  const Stopwatch clock;
  auto state = std::make_shared<GraphState>(GraphState{with_cluster(context)});
  run_call(
      state->context,
      [&](const Call& call) {
        state->data = make(call);
        state->parallel_load_seconds = ThreadPool::seconds_in_loops();
        broadcast_report(call.cluster, state->data.report);
        if (input.empty()) return;
        call.cluster.on_root([&] {
          state->file_mark = mark_of(input);
          state->data.readers = Readers::of(input);
        });
        call.cluster.broadcast(state->file_mark);
        call.cluster.broadcast_value(state->data.readers);
      },
      terms);
  state->input = input;
  if (!input.empty()) state->source = input == "-" ? input : std::filesystem::absolute(input).string();
  state->reading = reading;
  state->load_seconds = clock.seconds();
  return state;
}

GraphData built_on_root(const Call& call, Placement placement, const std::function<GraphData()>& build) {
  GraphData graph;
  work_on_root(call, [&] { graph = build(); });
  return share_from_root(call, std::move(graph), placement);
}

NodeTable with_labels(const GraphState& graph, const NumberedNodes& table) {
  std::vector<std::string> labels = graph.data.labels.of(table.nodes);
  MemoryCeiling::make_room(table.numbers.size() * sizeof(double));
  return {std::move(labels), {table.numbers.begin(), table.numbers.end()}};
}

}  // namespace

Graph::Graph(std::shared_ptr<const GraphState> state) : state_(std::move(state)) {}

Graph Graph::read(const std::filesystem::path& file, const ReadOptions& options, const Context& context) {
  return Graph(
      make_state(context, file, options, {options.memory, {{options.threads}}},
                 [&](const Call& call) { return load_graph(call, file, checked_options(options)); }));
}

Graph Graph::from_edges(std::span<const std::uint64_t> sources, std::span<const std::uint64_t> targets,
                        std::span<const double> probabilities, const ReadOptions& options,
                        const Context& context) {
  return from_arrays({sources, targets, probabilities}, options, context);
}

Graph Graph::from_arrays(const EdgeArrays& arrays, const ReadOptions& options, const Context& context) {
  return Graph(make_state(context, "", options, {options.memory, {{options.threads}}}, [&](const Call& call) {
    return built_on_root(call, options.placement,
                         [&] { return graph_from_arrays(arrays, options, call.callbacks); });
  }));
}

Graph Graph::generate(const GenerateOptions& options, const Context& context) {
  return Graph(make_state(context, "", {}, {options.memory, {{options.threads}}}, [&](const Call& call) {
    check_generating(call, options, true);
    return built_on_root(call, Placement::Auto, [&] { return generate_graph(options, call.callbacks); });
  }));
}

Graph Graph::with_callbacks(const Callbacks& callbacks) const {
  auto state = std::make_shared<GraphState>(*state_);
  state->context.callbacks = callbacks;
  return Graph(state);
}

Graph Graph::with_node_column(const std::string& column) const {
  auto state = std::make_shared<GraphState>(*state_);
  state->node_column = column;
  return Graph(state);
}

std::uint64_t Graph::nodes() const { return state_->data.nodes(); }

std::uint64_t Graph::edges() const { return state_->data.edges(); }

std::vector<std::string> Graph::labels() const {
  std::vector<std::string> all(nodes());
  for (NodeId node = 0; node < all.size(); ++node) all[node] = state_->data.labels[node];
  return all;
}

std::vector<std::string> Graph::read_seeds(const std::filesystem::path& file) const {
  return state_->data.labels.of(share_nodes(*state_, file, NodeUse::Seeds).nodes);
}

NodeTable Graph::read_values(const std::filesystem::path& file, const std::string& column) const {
  return with_labels(*state_, share_nodes(*state_, file, NodeUse::Values, column));
}

NodeTable Graph::read_costs(const std::filesystem::path& file, const std::string& column) const {
  return with_labels(*state_, share_nodes(*state_, file, NodeUse::Costs, column));
}

NodeTable Graph::read_rival(const std::filesystem::path& file) const {
  return with_labels(*state_, share_nodes(*state_, file, NodeUse::Rival));
}

NodeGroups Graph::read_groups(const std::filesystem::path& file, const std::string& column) const {
  const NumberedNodes table = share_nodes(*state_, file, NodeUse::Groups, column);
  NodeGroups groups{state_->data.labels.of(table.nodes), {}};
  MemoryCeiling::make_room(table.numbers.size() * sizeof(std::string));
  groups.names.reserve(table.numbers.size());
  for (const double number : table.numbers)
    groups.names.push_back(table.names[static_cast<std::size_t>(number)]);
  return groups;
}

NodeId GraphState::node_named(const std::string& label, std::string_view role) const {
  if (const std::optional<NodeId> node = data.labels.find(label)) return *node;
  refuse("'{}', in the {}, is not a node of the graph; {}", label, role, advice_on_label(data, label));
}

NodeSet GraphState::nodes_named(std::span<const std::string> labels, std::string_view role) const {
  Buffer<NodeId> nodes;
  nodes.reserve(labels.size());
  for (const std::string& label : labels) nodes.push_back(node_named(label, role));
  return {data.nodes(), nodes};
}

}  // namespace tcim
