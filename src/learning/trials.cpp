#include "learning/trials.hpp"

namespace tcim {

Trials::Trials(const Call& caller, InEdgeLists lists, const AdoptionLog& adopted, double window)
    : call(caller), graph(lists), log(adopted), users(lists.nodes()) {
  index_log();
  classify_degrees();
  cut_into_parts();
  PerThread<Buffer<std::uint32_t>> places(thread_count(), [&] { return Buffer<std::uint32_t>(log.items); });
  for_each_part([&](std::size_t number, unsigned thread) { count(parts[number], window, places[thread]); });
  for (const Part& part : parts) {
    for (const Success success : part.successes) ++successes[success.fold];
  }
  call.cluster.sum(std::span<std::uint64_t>(successes));
}

void Trials::index_log() {
  items.assign(log.items, {});
  for (std::uint32_t place = 0; const Adopted& adoption : log.adoptions) {
    User& user = users[adoption.user];
    if (user.item_bits == 0) user.first_adoption = place;
    user.item_bits |= 1U << adoption.item % 32;
    ++user.adoptions[fold_of(adoption.item)];
    Item& item = items[adoption.item];
    if (adoption.time < item.start) item = {adoption.time, item.adopters, 0};
    item.starters += adoption.time == item.start ? 1 : 0;
    ++item.adopters;
    ++place;
  }
  for (std::uint32_t item = 0; item < log.items; ++item) {
    chances[fold_of(item)] += graph.nodes() - items[item].starters;
    adoptions[fold_of(item)] += items[item].adopters - items[item].starters;
  }
}

void Trials::classify_degrees() {
  ProgressTicker ticker(call.callbacks, progress.phase, 0);
  Buffer<std::uint32_t> out_degrees(graph.nodes());
  ticker.repeat(graph.sources.size(), [&](std::uint64_t edge) { ++out_degrees[graph.sources[edge]]; });
  classes_.resize(graph.nodes());
  for (NodeId node = 0; node < graph.nodes(); ++node)
    classes_[out_degrees[node]] = classes_[graph.degree(node)] = 1;
  for (std::uint32_t degree = 0; degree < classes_.size(); ++degree) {
    if (classes_[degree] == 0) continue;
    classes_[degree] = static_cast<std::uint32_t>(log_degrees.size());
    log_degrees.push_back(portable::log(std::max(degree, 1U)));
  }
  for (NodeId node = 0; node < graph.nodes(); ++node) users[node].out_class = classes_[out_degrees[node]];
}

// A part has few in-degrees, and so few pairs of degrees by which to sum its failures.
void Trials::cut_into_parts() {
  std::vector<std::uint32_t> next(log_degrees.size() + 1);
  for (NodeId node = 0; node < graph.nodes(); ++node) next[in_class_of(node) + 1] += graph.degree(node) > 0;
  std::partial_sum(next.begin(), next.end(), next.begin());
  targets_.resize(next.back());
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    if (graph.degree(node) > 0) targets_[next[in_class_of(node)]++] = node;
  }
  const auto most_edges = std::clamp<std::uint64_t>(graph.sources.size() / 64, 1 << 8, 1 << 18);
  for (std::uint64_t begin = 0, end = 0, number = 0; begin < targets_.size(); begin = end, ++number) {
    for (std::uint64_t edges = 0; edges < most_edges && end < targets_.size();)
      edges += graph.degree(targets_[end++]);
    if (std::cmp_equal(number % call.cluster.ranks(), call.cluster.rank()))
      parts.push_back({{targets_.data() + begin, end - begin}});
  }
}

// `places` has, for each item, its place from 1 among the present target's adoptions.
void Trials::count(Part& part, double window, Buffer<std::uint32_t>& places) const {
  std::vector<ByFold<std::uint64_t>> failed(log_degrees.size());  // by the source's class
  std::uint32_t in_class = in_class_of(part.targets[0]);
  const auto keep_failures = [&] {
    for (std::uint32_t out_class = 0; out_class < failed.size(); ++out_class) {
      if (failed[out_class].without(kFolds) > 0)
        part.failures.push_back({in_class, out_class, std::exchange(failed[out_class], {})});
    }
  };
  std::vector<std::pair<std::uint32_t, std::uint32_t>> parents;  // an item, and a link
  for_each_target(part, [&](NodeId target) {
    if (in_class_of(target) != in_class) keep_failures();
    in_class = in_class_of(target);
    const std::span<const Adopted> own = adoptions_of(users[target]);
    const std::uint32_t own_bits = users[target].item_bits;
    for (std::uint32_t i = 0; i < own.size(); ++i) places[own[i].item] = i + 1;
    for (std::uint64_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
      const User& source = users[graph.sources[edge]];
      ByFold<std::uint64_t>& failures = failed[source.out_class];
      for (unsigned fold = 0; fold < kFolds; ++fold) failures[fold] += source.adoptions[fold];
      if ((source.item_bits & own_bits) == 0) continue;
      Link link{edge, in_class, source.out_class, source.adoptions};
      bool shares_an_item = false;
      for (const Adopted& cause : adoptions_of(source)) {
        if (places[cause.item] == 0) continue;
        shares_an_item = true;
        const double time = own[places[cause.item] - 1].time;
        // The slack lets 0.8 lie within 0.7 of 0.1.
        if (time - cause.time > window + 0x1p-52 * (std::abs(time) + std::abs(cause.time))) continue;
        --failures[fold_of(cause.item)];
        if (time <= cause.time) {
          --link.trials[fold_of(cause.item)];
        } else {
          parents.emplace_back(cause.item, part.links.size());
        }
      }
      if (shares_an_item) part.links.push_back(link);
    }
    for (const Adopted& adoption : own) places[adoption.item] = 0;
    std::ranges::sort(parents);
    for (std::size_t i = 0; i < parents.size(); ++i) {
      if (i == 0 || parents[i].first != parents[i - 1].first)
        part.successes.push_back({fold_of(parents[i].first), 0});
      ++part.successes.end()[-1].parents;
      part.parents.push_back(parents[i].second);
    }
    parents.clear();
  });
  keep_failures();
}

void Trials::for_each_part(const Task& work) const {
  call.for_each(parts.size(), thread_count(), [&](std::size_t number, unsigned thread) {
    call.callbacks.progress(progress.total > 0 ? progress : Progress{progress.phase, number, parts.size()});
    work(number, thread);
  });
}

std::vector<double> Trials::sum_parts(
    std::size_t count, const std::function<void(std::size_t, unsigned, std::span<double>)>& work) const {
  constexpr double kUnit = 0x1p-50;
  constexpr double kMost = 1e18;  // Only a step of the search that will be taken back comes near it.
  std::vector<Total> totals(count);
  std::mutex adding;
  for_each_part([&](std::size_t number, unsigned thread) {
    std::vector<double> sums(count);
    work(number, thread, sums);
    const std::lock_guard lock(adding);
    for (std::size_t i = 0; i < count; ++i)
      totals[i] += static_cast<__int128_t>(std::fmin(std::fmax(sums[i], -kMost), kMost) / kUnit);
  });
  call.cluster.sum(std::span(totals));
  std::vector<double> sums(count);
  for (std::size_t i = 0; i < count; ++i)
    sums[i] = static_cast<double>(static_cast<__int128_t>(totals[i])) * kUnit;
  return sums;
}

}  // namespace tcim
