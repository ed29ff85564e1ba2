#include "coverage/list_scorer.hpp"

#include "coverage/tie_scorer.hpp"

namespace tcim {
namespace {

NodeSet all_nodes_of(const NodeSet& own, std::span<const ListScorer::List> lists) {
  std::vector<NodeId> all;
  for (const ListScorer::List& list : lists) all.insert(all.end(), list.begin(), list.end());
  return own.with(all);
}

Total product(Score one, Score other) { return static_cast<std::uint64_t>(one * other); }

}  // namespace

// One thread's sums. A sample costs a test for each of its nodes, and more only for the lists that it holds.
class ListScorer::Tally {
 public:
  explicit Tally(const ListScorer& scorer)
      : sums(scorer.sums_.size()),
        of_(scorer),
        ties_(scorer.problem_),
        first_sure_(scorer.lists_.size(), kNowhere) {}

  void add(const SampleBlock& block) {
    sums[of_.counted_at()] += block.range.size() - block.blanks();
    const auto is_listed = [&](NodeId node) { return of_.listed_.contains(node); };
    Buffer<std::uint64_t> roots;
    if (of_.grouping_ != nullptr)
      roots = of_.problem_.question.root_draw().roots_of(of_.stream_key_, block.range);
    std::size_t next = 0;
    block.for_each_sample([&](const SampleView& sample) {
      scores_.clear();
      if (sample.has_sure_node(is_listed) || sample.has_tied_node(is_listed)) add(sample);
      if (of_.grouping_ == nullptr) return;
      if (sample.blanks() == 0) add_to_group(of_.grouping_->group_of[roots[next]]);
      next += std::max<std::uint32_t>(sample.blanks(), 1);
    });
  }

  std::vector<Total> sums;

 private:
  static constexpr std::uint32_t kNowhere = ~std::uint32_t{0};

  struct TiedSeed {
    std::uint32_t list;
    std::uint32_t place;
    std::uint32_t number;  // among the tied nodes
  };

  std::span<const Entry> entries_of(NodeId node) const {
    if (!of_.listed_.contains(node)) return {};
    return of_.entries_[of_.listed_.place_of(node)];
  }

  void add(const SampleView& sample) {
    const auto is_own = [&](NodeId node) { return of_.own_.contains(node); };
    own_seeded_.clear();
    for (const NodeId node : sample.tied_nodes()) own_seeded_.push_back(is_own(node) ? 1 : 0);
    const Score own = sample.has_sure_node(is_own)   ? kWholeScore
                      : sample.has_tied_node(is_own) ? ties_.score(sample.tie(), own_seeded_)
                                                     : 0;
    sums[of_.own_score_at()] += own;
    if (own > 0) scores_.emplace_back(of_.own_list(), own);
    if (own < kWholeScore) {
      find_seeds(sample);
      for (const std::uint32_t list : met_) scores_.emplace_back(list, add_prefixes(sample, list, own));
    }
    for (std::size_t i = 0; i < scores_.size(); ++i) {
      for (const auto& [other, score] : std::span(scores_).first(i + 1))
        sums[of_.product_at(scores_[i].first, other)] += product(scores_[i].second, score);
    }
  }

  void add_to_group(std::size_t group) {
    Total* const of_group = &sums[of_.group_at(group)];
    ++of_group[0];
    for (const auto& [list, score] : scores_) {
      if (list == of_.own_list() || list == 0) of_group[list == 0 ? 2 : 1] += score;
    }
  }

  void find_seeds(const SampleView& sample) {
    met_.clear();
    for (const std::uint32_t entry : sample.sure_words()) {
      for (const auto [list, place] : entries_of(word::node(entry))) {
        if (first_sure_[list] == kNowhere) met_.push_back(list);
        first_sure_[list] = std::min(first_sure_[list], place);
      }
    }
    tied_.clear();
    for (std::uint32_t number = 0; number < sample.tied_nodes().size(); ++number) {
      for (const auto [list, place] : entries_of(sample.tied_nodes()[number])) {
        if (place < first_sure_[list]) tied_.push_back({list, place, number});
      }
    }
    std::ranges::sort(tied_, {}, [](const TiedSeed& seed) { return std::pair(seed.list, seed.place); });
    for (const TiedSeed seed : tied_) {
      if (first_sure_[seed.list] == kNowhere && (met_.empty() || met_.back() != seed.list))
        met_.push_back(seed.list);
    }
  }

  // A list's score rises at each of its tied seeds, until the first sure one wins the root. Returns the last.
  Score add_prefixes(const SampleView& sample, std::uint32_t list, Score own) {
    Score gain = 0;
    const auto rise = [&](std::uint32_t place, Score score) {
      const Score before = std::exchange(gain, std::max(gain, score - own));
      sums[of_.rise_at({list, place})] += gain - before;
      sums[of_.rise_at({list, place}) + 1] += product(gain - before, gain + before);
    };
    if (!tied_.empty()) seeded_ = own_seeded_;
    for (auto seed = std::ranges::lower_bound(tied_, list, {}, &TiedSeed::list);
         seed != tied_.end() && seed->list == list; ++seed) {
      seeded_[seed->number] = 1;
      rise(seed->place, ties_.score(sample.tie(), seeded_));
    }
    if (first_sure_[list] != kNowhere) rise(std::exchange(first_sure_[list], kNowhere), kWholeScore);
    return gain;
  }

  const ListScorer& of_;
  TieScorer ties_;
  // These describe the present sample.
  std::vector<std::uint32_t> met_;         // the lists that have a seed in it
  std::vector<std::uint32_t> first_sure_;  // for each list, the place of its first sure seed
  std::vector<TiedSeed> tied_;
  std::vector<std::uint8_t> own_seeded_;
  std::vector<std::uint8_t> seeded_;
  std::vector<std::pair<std::size_t, Score>> scores_;
};

ListScorer::ListScorer(const Problem& problem, std::vector<List> lists, std::uint64_t stream_key,
                       std::span<const NodeId> fixed_seeds, const Grouping* grouping)
    : problem_(problem),
      lists_(std::move(lists)),
      stream_key_(stream_key),
      grouping_(grouping),
      own_(problem.graph.nodes(), problem.question.own),
      listed_(all_nodes_of(own_, lists_)) {
  for (const List& list : lists_) first_seeds_.push_back(first_seeds_.back() + list.size());
  const std::size_t sums = group_at(grouping != nullptr ? grouping->names.size() : 0);
  // The sums are held once in all, once by each thread, and twice on their way between the ranks.
  const auto sums_bytes = static_cast<double>(sums * sizeof(Total));
  const double index_bytes = 64.0 * static_cast<double>(first_seeds_.back());
  problem.memory.require(index_bytes + 4 * sums_bytes, "scoring so many seeds");
  const unsigned threads = problem.memory.threads_that_fit(2 * sums_bytes, index_bytes + 3 * sums_bytes);
  sums_.resize(sums);
  entries_.resize(listed_.size());
  for (std::uint32_t list = 0; list < lists_.size(); ++list) {
    for (std::uint32_t place = 0; place < lists_[list].size(); ++place)
      entries_[listed_.place_of(lists_[list][place])].push_back({list, place});
  }
  sampler_.emplace(problem, fixed_seeds,
                   std::min({threads, problem.scoring_threads(), problem.sampling_threads()}));
}

void ListScorer::start_with(const SamplePool& pool) {
  PerThread<Tally> tallies(sampler_->threads(), [&] { return Tally(*this); });
  problem_.call.for_each(pool.blocks().size(), tallies.threads(), [&](std::size_t block, unsigned thread) {
    tallies[thread].add(pool.blocks()[block]);
  });
  samples_ = pool.size();
  add_up(tallies);
}

void ListScorer::grow_to(std::uint64_t samples, std::string_view phase) {
  Cluster& cluster = problem_.call.cluster;
  PerThread<Tally> tallies(sampler_->threads(), [&] { return Tally(*this); });
  std::atomic<std::uint64_t> done = 0;
  const auto add = [&](SampleBlock& block, unsigned thread) {
    tallies[thread].add(block);
    done += block.range.size();
  };
  sampler_->draw_all(stream_key_, cluster.share({samples_, samples}), {add, 1}, [&] {
    problem_.call.stop_if_asked();
    problem_.call.progress(phase, std::min(samples, samples_ + done * cluster.ranks()), samples);
  });
  samples_ = samples;
  add_up(tallies);
}

void ListScorer::add_up(PerThread<Tally>& tallies) {
  Cluster& cluster = problem_.call.cluster;
  // Only rank 0 brings in the earlier sums, which every rank has.
  if (!cluster.is_root()) std::ranges::fill(sums_, 0);
  tallies.for_each(
      [&](const Tally& more) { std::ranges::transform(sums_, more.sums, sums_.begin(), std::plus()); });
  cluster.sum(sums_);
}

Total ListScorer::total_of(std::size_t list) const {
  Total sum = 0;
  for (std::size_t seed = first_seeds_[list]; seed < first_seeds_[list + 1]; ++seed) sum += sums_[2 * seed];
  return sum;
}

Estimate ListScorer::estimate(Total sum, Total squares) const {
  if (samples_ == 0) return {};
  const auto count = static_cast<double>(samples_);
  const double mean = static_cast<double>(sum) / kWholeScore / count;
  const double variance = static_cast<double>(squares) / kWholeScore / kWholeScore / count - mean * mean;
  const double scale = problem_.question.total_value();
  // One imagined sample that differs keeps the error above 0 where all happen to agree.
  return {mean * scale, std::sqrt(std::max(variance, (1 - 1 / count) / count) / (count - 1)) * scale};
}

Estimate ListScorer::difference(std::size_t list, std::size_t lesser) const {
  if (NodeSet(listed_.graph_nodes(), lists_[list]).with(lists_[lesser]).size() ==
      std::min(lists_[list].size(), lists_[lesser].size()))
    return {};  // They are the same seeds.
  return estimate(total_of(list) - total_of(lesser),
                  product_of(list, list) + product_of(lesser, lesser) - 2 * product_of(list, lesser));
}

std::vector<Estimate> ListScorer::curve(std::size_t list) const {
  std::vector<Estimate> points;
  Total sum = 0;
  Total squares = 0;
  for (std::size_t seed = first_seeds_[list]; seed < first_seeds_[list + 1]; ++seed)
    points.push_back(estimate(sum += sums_[2 * seed], squares += sums_[2 * seed + 1]));
  return points;
}

void ListScorer::fill_in(Answer& answer) const {
  for (const Estimate& point : curve(0))
    answer.gains.push_back(point.mean - std::exchange(answer.gain, point.mean));
  answer.gain_standard_error = gain(0).standard_error;
  answer.gain_samples = samples_;
}

ListScorer::GroupPart ListScorer::part_of(std::size_t group) const {
  const Total* const sums = &sums_[group_at(group)];
  const Total won = sums[1] + sums[2];
  return {estimate(won, 0).mean, estimate(sums[0] * kWholeScore - won, 0).mean, estimate(sums[2], 0).mean};
}

ListScorer::Totals ListScorer::totals(std::size_t list) const {
  const Total own = sums_[own_score_at()];
  const Total own_squares = product_of(own_list(), own_list());
  const Total won = own + total_of(list);
  const Total won_squares = own_squares + 2 * product_of(own_list(), list) + product_of(list, list);
  const auto unwon = [&, all = sums_[counted_at()] * kWholeScore](Total sum, Total squares) {
    return estimate(all - sum, (all - 2 * sum) * kWholeScore + squares);
  };
  return {estimate(won, won_squares), unwon(own, own_squares), unwon(won, won_squares)};
}

}  // namespace tcim
