#include "library/converting.hpp"

#include "base/checksum.hpp"
#include "cluster/memory_budget.hpp"
#include "formats/graphs/shared_reading.hpp"
#include "graph/spooled_build.hpp"
#include "library/load_graph.hpp"
#include "library/stored_graph.hpp"

namespace tcim {
namespace {

// Holds notes and warnings back until it is known that the input need not be read again.
class DeferredMessages {
 public:
  explicit DeferredMessages(const Call& call) : callbacks(call.callbacks), call_(call) {
    callbacks.note = [this](const std::string& text) {
      is_held_ ? void(held_.emplace_back(false, text)) : call_.note(text);
    };
    callbacks.warning = [this](const std::string& text) {
      is_held_ ? void(held_.emplace_back(true, text)) : call_.warn(text);
    };
  }
  DeferredMessages(const DeferredMessages&) = delete;
  DeferredMessages& operator=(const DeferredMessages&) = delete;

  Callbacks callbacks;

  // All ranks have read the head, so their checksums differ only if a later line caused a message.
  std::uint64_t checksum() const {
    Checksum all;
    for (const auto& message : held_) all.add_array(message.second);
    return all.value();
  }

  void release() {
    is_held_ = false;
    for (const auto& [is_warning, text] : held_) is_warning ? call_.warn(text) : call_.note(text);
  }

 private:
  const Call& call_;
  std::vector<std::pair<bool, std::string>> held_;
  bool is_held_ = true;
};

std::optional<GraphStreams> build_from_shares(const Call& call, const std::filesystem::path& file,
                                              const ReadOptions& options,
                                              const std::filesystem::path& scratch) {
  Cluster& cluster = call.cluster;
  DeferredMessages messages(call);
  GraphBuilder builder(file.string(), "", options, messages.callbacks);
  SpooledBuild build(call, builder, scratch);
  bool has_agreed = false;
  const auto combine = [&](std::uint64_t rows, std::uint64_t bytes) {
    if (!cluster.all_equal(messages.checksum() + bytes) || !build.agree_on_values()) refuse_to_share();
    has_agreed = true;
    messages.release();
    build.join_labels();
    return cluster.sum_of(rows);
  };
  try {
    cluster.together([&] {
      read_share(file, options, messages.callbacks, {cluster.rank(), cluster.ranks(), combine}, builder);
      if (cluster.is_root()) read_listed_nodes(options, call.callbacks, builder);
    });
  } catch (const InputError&) {
    if (has_agreed) throw;
    return std::nullopt;
  }
  return build.finish();
}

}  // namespace

GraphStreams build_within_memory(const Call& call, const std::filesystem::path& file,
                                 const ReadOptions& options, const std::filesystem::path& scratch) {
  Cluster& cluster = call.cluster;
  const MemoryAdvice advice(
      call,
      "the labels must fit, and Pajek, GML, XML and matrices are held whole: allow more, use "
      "fewer ranks on a machine, or give an edge list");
  if (cluster.any(cluster.is_root() && !is_hdf5(file, options) && is_worth_sharing(file, cluster.ranks()))) {
    if (std::optional<GraphStreams> graph = build_from_shares(call, file, options, scratch)) return *graph;
  }
  GraphBuilder builder(file.string(), "", options, call.callbacks);
  SpooledBuild build(call, builder, scratch);
  work_on_root(call, [&] { read_edges(call, file, options, builder); });
  return build.finish();
}

}  // namespace tcim
