#include "graph/spooled_build.hpp"

#include "graph/shared_graph.hpp"

namespace tcim {

SpooledBuild::SpooledBuild(const Call& call, GraphBuilder& builder, const std::filesystem::path& scratch)
    : call_(call), cluster_(call.cluster), builder_(builder), scratch_(scratch) {
  // Building takes several times the memory of the edges, and more if they are first sent between ranks.
  read_ = std::make_unique<SpooledEdges>(
      Scratch{scratch, MemoryBudget(call).spare_per_rank() / (cluster_.ranks() == 1 ? 4 : 6)});
  builder.spool_ = read_.get();
}

bool SpooledBuild::agree_on_values() {
  const std::uint64_t fraction =
      cluster_.max_of(std::bit_cast<std::uint64_t>(builder_.fraction_.value_or(0)));
  const bool any_other = cluster_.any(builder_.outlier_ || !builder_.first_missing_value_.empty());
  builder_.any_value_ = cluster_.any(builder_.any_value_ || !builder_.not_a_number_.empty());
  if (fraction != 0 && !builder_.fraction_) builder_.fraction_ = std::bit_cast<double>(fraction);
  return cluster_.all_equal(builder_.first_counted_.empty() ? 0 : 1) && (fraction == 0 || !any_other);
}

void SpooledBuild::join_labels() {
  if (!listed_.empty()) return;
  RawGraph& raw = builder_.raw_;
  builder_.spooled_edges_ = cluster_.sum_of(builder_.spooled_edges_ + read_->seal(raw));
  std::string texts;
  for (std::uint32_t i = 0; !cluster_.is_root() && i < raw.texts.size(); ++i)
    texts.append(raw.texts[i]) += '\n';
  listed_ = {read_->listed};
  for (int rank = 1; rank < cluster_.ranks(); ++rank) {
    // A row that gave no edge has left its nodes before the listed ones. Those that are text come with the
    // texts.
    cluster_.pass(rank, 0, std::span<const NodeKey>(raw.lone_nodes).first(read_->listed.begin),
                  [&](std::span<const NodeKey> keys) {
                    for (const NodeKey key : keys) {
                      if (key < kFirstTextKey) raw.lone_nodes.push_back(raw.key(std::uint64_t{key}));
                    }
                  });
    const std::uint64_t first = raw.lone_nodes.size();
    const auto own_numbers =
        std::span<const NodeKey>(raw.lone_nodes).subspan(read_->listed.begin, read_->listed_numbers);
    cluster_.pass(rank, 0, own_numbers, [&](std::span<const NodeKey> numbers) {
      for (const NodeKey number : numbers) raw.lone_nodes.push_back(raw.key(std::uint64_t{number}));
    });
    std::string label;
    cluster_.pass(rank, 0, std::span<const char>(texts), [&](std::span<const char> piece) {
      for (const char character : piece) {
        if (character != '\n') label += character;
        if (character == '\n') raw.lone_nodes.push_back(raw.key(std::exchange(label, {})));
      }
    });
    listed_.push_back({first, raw.lone_nodes.size()});
  }
  if (!cluster_.is_root()) raw = {};
}

GraphData SpooledBuild::assign_node_ids() {
  GraphData header;
  work_on_root(call_, [&] {
    ProgressTicker ticker(call_.callbacks, "numbering the nodes", 0);
    GraphArrays arrays;
    header = builder_.finish_labels_and_rule(arrays, ticker);
    header.adopt(std::move(arrays));
  });
  cluster_.broadcast_value(builder_.rule_);
  cluster_.broadcast(builder_.name_);
  header = share_labels(call_, header);
  if (header.labels.consecutive()) first_number_ = static_cast<NodeKey>(header.labels.first);
  const std::span<const NodeId> all = builder_.raw_.lone_nodes;
  for (int rank = 0; rank < cluster_.ranks(); ++rank) {
    cluster_.pass(0, rank, cluster_.is_root() ? all.subspan(listed_[rank].begin, listed_[rank].size()) : all,
                  [&](std::span<const NodeId> ids) { ids_.append(ids); });
  }
  builder_.raw_.lone_nodes = {};
  return header;
}

inline NodeId SpooledBuild::id_of(NodeKey key) const {
  return first_number_ && key < kFirstTextKey ? key - *first_number_ : ids_[read_->place_of(key)];
}

Slices SpooledBuild::distribute_edges(const GraphData& header) {
  // Those that came after the labels were joined have their ids already.
  std::vector<EdgeRuns>& lists = read_->lists;
  for (RawEdges* late : {&builder_.raw_.one_way, &builder_.raw_.two_way})
    lists.emplace_back(nullptr).last = std::move(*late);
  counts_ = {lists[0].size() + lists[2].size(), lists[1].size() + lists[3].size()};
  cluster_.sum(counts_);
  const bool has_lengths = std::ranges::any_of(
      lists, [](EdgeRuns& list) { return list.runs() > 0 && !list.run(0).lengths.empty(); });
  const Slices::Plan plan{header.nodes(), builder_.rule_.uses_values(), cluster_.any(has_lengths),
                          cluster_.any(read_->has_spilled()), MemoryBudget(call_).spare_per_rank()};
  std::vector<NodeId> targets;
  for (const RawEdge edge : read_->sample)
    targets.push_back(id_of(builder_.reverse_ ? edge.source : edge.target));
  Slices slices(cluster_, plan, scratch_, targets, read_->stride);

  std::array<std::uint64_t, 2> symmetry{};  // the imbalance, and the two-way edges that are no loops
  Buffer<RawEdge> ends;
  std::uint64_t distributed = 0;
  for (std::size_t list = 0; list < lists.size(); ++list) {
    const bool is_two_way = list % 2 == 1;
    for (std::size_t number = 0; number < lists[list].runs(); ++number) {
      call_.progress("distributing the edges", distributed * cluster_.ranks(), counts_[0] + counts_[1]);
      const EdgeRun run = lists[list].run(number);
      ends.resize(run.ends.size());
      std::ranges::transform(run.ends, ends.begin(),
                             [&, reverses = builder_.reverse_ && !is_two_way](RawEdge edge) {
                               if (list < 2) edge = {id_of(edge.source), id_of(edge.target)};
                               return reverses ? RawEdge{edge.target, edge.source} : edge;
                             });
      for (std::size_t i = 0; is_two_way && i < ends.size(); ++i) {
        symmetry[0] += imbalance_of(ends[i], plan.has_values ? run.values[i] : 0);
        symmetry[1] += ends[i].source != ends[i].target ? 1 : 0;
      }
      slices.distribute(ends, run, is_two_way);
      distributed += ends.size();
    }
  }
  while (slices.distribute({}, {}, false)) continue;
  cluster_.sum(symmetry);
  tally_.listed_both_ways = symmetry[0] == 0 && symmetry[1] > 0;
  read_.reset();
  ids_ = {};
  return slices;
}

GraphStreams SpooledBuild::build_slices(Slices& slices, GraphData& header) {
  const Scratch scratch{scratch_, slices.count() > static_cast<std::size_t>(cluster_.ranks())
                                      ? 0
                                      : MemoryBudget(call_).spare_per_rank() / 16};
  GraphSpool whole(scratch);
  Spool<double> all_lengths(scratch);
  ProgressTicker ticker(call_.callbacks, "building the graph",
                        2 * (counts_[0] + counts_[1]) / cluster_.ranks());
  for (std::size_t slice = cluster_.rank(); slice < slices.count(); slice += cluster_.ranks()) {
    const InEdgeRules rules = builder_.rules_for(slices.nodes_of(slice));
    const MemoryAdvice advice(call_, !slices.is_overfull(slice)
                                         ? call_.memory_advice()
                                         : "the lines into one node must fit, with their repeats if those "
                                           "add up: allow more, or merge the repeats first");
    // A repeat adds nothing, unless it is a chance or a weight of its own.
    if (slices.is_overfull(slice) && !rules.independent_repeats &&
        rules.probability.name != ProbabilityRule::Normalized) {
      const DroppedRepeats given = slices.given(slice).drop_repeats(ticker);
      const DroppedRepeats mirrored = slices.mirrored(slice).drop_repeats(ticker);
      tally_.repeats += given.edges + (tally_.listed_both_ways ? 0 : mirrored.edges);
      tally_.self_loops += given.loops;
    }
    RawGraph raw;
    slices.given(slice).move_to(raw.one_way);
    const std::size_t given = raw.edges();
    slices.mirrored(slice).move_to(raw.one_way);
    std::optional<RawLengths> raw_lengths;
    if (!raw.one_way.lengths.empty()) raw_lengths.emplace(raw);
    if (tally_.listed_both_ways) raw.one_way.ends.resize(given);
    GraphArrays arrays;
    const InEdgeTally tally = build_in_edges(raw, header.labels, rules, arrays, ticker);
    tally_.repeats += tally.repeats;
    tally_.self_loops += tally.self_loops;
    const Buffer<double> lengths =
        raw_lengths ? raw_lengths->of(arrays, header.labels, rules, ticker) : Buffer<double>();

    for (int rank = 0; rank < cluster_.ranks(); ++rank) {
      const std::uint64_t first_edge = whole.sources.size();
      cluster_.pass(rank, 0, std::span<const std::uint64_t>(arrays.offsets).subspan(1),
                    [&](auto ends) { whole.add_ends(ends, first_edge); });
      cluster_.pass(rank, 0, std::span<const NodeId>(arrays.sources),
                    [&](auto piece) { whole.sources.append(piece); });
      cluster_.pass(rank, 0, std::span<const float>(arrays.probabilities),
                    [&](auto piece) { whole.probabilities.append(piece); });
      cluster_.pass(rank, 0, std::span(lengths), [&](auto piece) { all_lengths.append(piece); });
    }
  }
  tally_.repeats = cluster_.sum_of(tally_.repeats) / (counts_[0] == 0 ? 2 : 1);
  tally_.self_loops = cluster_.sum_of(tally_.self_loops);
  if (!cluster_.is_root()) return {};
  builder_.write_report(header, counts_[0] > 0, counts_[1] > 0, tally_, ticker);
  GraphStreams graph = whole.finish(header);
  std::tie(graph.shape.lengths, graph.lengths) = in_whole_units(all_lengths.stream(), call_.callbacks);
  return graph;
}

GraphStreams SpooledBuild::finish() {
  if (cluster_.ranks() == 1 && !read_->has_spilled()) return GraphStreams::of(builder_.finish());
  join_labels();
  builder_.spool_ = nullptr;
  GraphData header = assign_node_ids();
  Slices slices = distribute_edges(header);
  return build_slices(slices, header);
}

}  // namespace tcim
