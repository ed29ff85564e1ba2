#include "coverage/gap/relaxation.hpp"
#include "coverage/greedy/greedy.hpp"
#include "coverage/tie_scorer.hpp"

namespace tcim {
namespace {

// A sample on which our seeds score s adds at most weight * f(T) - offset to the sum that is bounded.
struct Chord {
  Chord(double eta, double s) {
    const double at_zero = eta > 0 ? portable::log(1 + eta * s) / eta : s;
    const double slope = eta > 0 ? at_zero - portable::log_one_minus(eta * (1 - s)) / eta : 1;
    weight = static_cast<float>(slope * (1 + 0x1p-23));
    offset = static_cast<Score>(at_zero * kWholeScore);
  }

  float weight;
  Score offset;
};

enum Role : std::uint8_t { Seed = 1, Sentinel = 2, Own = 4 };

// For each listed node.
std::vector<std::uint8_t> roles_of(const NodeSet& nodes, const ReferenceSeeds& reference,
                                   std::span<const NodeId> own) {
  std::vector<std::uint8_t> roles(nodes.size());
  for (const NodeId node : reference.seeds) roles[nodes.place_of(node)] = Seed;
  for (const NodeId node : reference.seeds.first(reference.sentinels))
    roles[nodes.place_of(node)] |= Sentinel;
  for (const NodeId node : own) roles[nodes.place_of(node)] = Own;
  return roles;
}

class Lister {
 public:
  Lister(const Problem& problem, double eta, const ListedPool& listed, std::span<const std::uint8_t> roles)
      : seed_numbers_(listed.seed_numbers),
        nodes_(listed.nodes.value()),
        eta_(eta),
        scorer_(problem),
        roles_(roles) {
    part.plain.plain_weights = {whole_[0].weight, whole_[1].weight};
  }

  // Its share of the pool.
  ListedPool::Part part;
  SharedSums<Score>::Adder add_price;
  SharedSums<Score>::Adder add_degree;
  Score score_sum = 0;
  Score offset_sum = 0;

  // Takes so many samples that hold only the listed node at this place, as add_plain() would.
  void add_lone(std::uint32_t place, Score count) {
    score_sum += (roles_[place] & Seed) != 0 ? count * kWholeScore : 0;
    if (roles_[place] > Seed) return;
    offset_sum += count * whole_[roles_[place]].offset;
    add_price(place, count * rounded_up(whole_[roles_[place]].weight));
  }

  void add(const SampleBlock& block) {
    for_each_filtered_part(block.nodes, nodes_, scratch_,
                           [&](std::span<const std::uint32_t> found) { add_plain(found); });
    block.for_each_tie([&](std::span<const NodeId> nodes, const Tie& tie) { add_tie(nodes, tie); });
  }

 private:
  static constexpr std::uint32_t kSeveralSeeds = 3;
  static constexpr std::uint32_t kLongRow = 8;

  void add_plain(std::span<const std::uint32_t> found) {
    Buffer<ListedPool::PlainEntry>& entries = part.plain.entries;
    entries.reserve(entries.size() + found.size());
    ListedPool::PlainEntry* first = entries.end();
    for (const std::uint32_t *next = found.data(), *end = next + found.size(); next != end;) {
      std::uint32_t size = 0;
      std::uint8_t roles = 0;
      std::uint32_t seeds = 0;
      do {
        const std::uint8_t role = roles_[first[size++].place = nodes_.place_of(word::node(*next))];
        roles |= role;
        seeds += role & Seed;
      } while (!word::is_first(*++next));
      // A sentinel's search was cut short, so any other seed set might win its sample too. Every good set
      // wins a long sample with several of our seeds. Such samples, and those of own seeds, add 0 to the
      // difference.
      if ((roles & (Sentinel | Own)) != 0 || (seeds >= kSeveralSeeds && size >= kLongRow)) {
        score_sum += (roles & Own) == 0 ? kWholeScore : 0;
        continue;
      }
      first += add_row(part.plain, {first, size}, roles * kWholeScore, whole_[roles], 1);
    }
    entries.resize(first - entries.data());
  }

  void add_tie(std::span<const NodeId> nodes, const Tie& tie) {
    numbers_.clear();
    std::array<std::uint8_t, 2> roles{};  // Of the sure nodes, and of the tied ones.
    for (std::uint32_t number = 0; number < nodes.size(); ++number) {
      if (!nodes_.contains(nodes[number])) continue;
      const std::uint8_t role = roles_[nodes_.place_of(nodes[number])];
      roles[number < tie.nearer ? 0 : 1] |= role;
      if (role != Own) numbers_.push_back(number);
    }
    if (numbers_.empty() || (roles[0] & Own) != 0) return;
    Buffer<ListedPool::TieEntry>& all = part.ties.entries;
    const std::size_t first = all.size();
    for (const std::uint32_t number : numbers_) all.push_back({nodes_.place_of(nodes[number]), 0, 0});
    const std::span<ListedPool::TieEntry> entries = std::span(all).subspan(first);

    const Score own = score_with(Own, roles[1], nodes, tie);
    set_marginal_gains(tie, own, entries, &ListedPool::TieEntry::alone);
    const Score ours =
        (roles[0] & Seed) != 0 ? kWholeScore : std::max(own, score_with(Own | Seed, roles[1], nodes, tie));
    const bool is_partly_won = ours > own && ours < kWholeScore;
    if (is_partly_won) set_marginal_gains(tie, ours, entries, &ListedPool::TieEntry::beside);
    const double base = in_samples((is_partly_won ? ours : kWholeScore) - own);
    all.resize(first + add_row(part.ties, entries, ours - own, Chord(eta_, in_samples(ours - own)), base));
  }

  // Marks in seeded_ the tied nodes that have one of the `wanted` roles, and returns their score.
  Score score_with(std::uint8_t wanted, std::uint8_t present, std::span<const NodeId> nodes, const Tie& tie) {
    seeded_.assign(tie.tied, 0);
    if ((wanted & present) == 0) return 0;
    for (std::uint32_t i = 0; i < tie.tied; ++i) {
      const NodeId node = nodes[tie.nearer + i];
      seeded_[i] = nodes_.contains(node) && (roles_[nodes_.place_of(node)] & wanted) != 0 ? 1 : 0;
    }
    return scorer_.score(tie, seeded_);
  }

  // Sets what each entry's node would add to those in seeded_, which have this `score`.
  void set_marginal_gains(const Tie& tie, Score score, std::span<ListedPool::TieEntry> entries,
                          float ListedPool::TieEntry::*gain) {
    added_.clear();
    targets_.clear();
    for (std::size_t i = 0; i < entries.size(); ++i) {
      if (numbers_[i] < tie.nearer) {
        entries[i].*gain = static_cast<float>(in_samples(kWholeScore - score));
      } else if (seeded_[numbers_[i] - tie.nearer] == 0) {
        added_.push_back(numbers_[i] - tie.nearer);
        targets_.push_back(&(entries[i].*gain));
      }
    }
    scorer_.score_additions(tie, seeded_, added_, [&](std::size_t i, Score with) {
      *targets_[i] = static_cast<float>(in_samples(std::max<Score>(0, with - score)));
    });
  }

  // Returns how many of the entries to keep. With one listed node the first bound is exact, and only added
  // up.
  template <class Entry>
  std::size_t add_row(ListedPool::Rows<Entry>& rows, std::span<Entry> entries, Score score, Chord chord,
                      double base) {
    score_sum += score;
    offset_sum += chord.offset;
    if (entries.size() == 1) {
      add_price(entries[0].place, rounded_up(double{chord.weight} * entries[0].alone));
      return 0;
    }
    // A row is summed in floats, which must not depend on the order in which a search met its nodes.
    std::ranges::sort(entries, {}, &Entry::place);
    typename Entry::InRow row;
    row.size = entries.size();
    if constexpr (std::is_same_v<Entry, ListedPool::TieEntry>) {
      row.weight = chord.weight;
      row.base = static_cast<float>(base);
    }
    for (const Entry& entry : entries) {
      const std::uint32_t number = seed_numbers_[entry.place];
      row.seeds += number != ListedPool::kNoSeed && row.seeds < 2 ? 1 : 0;
      row.first_seed = std::min(row.first_seed, number);
    }
    for (const Entry& entry : entries.first(row.seeds <= 1 ? entries.size() : 0)) add_degree(entry.place, 1);
    rows.rows.push_back(row);
    return entries.size();
  }

  std::span<const std::uint32_t> seed_numbers_;
  const NodeSet& nodes_;
  double eta_;
  const std::array<Chord, 2> whole_{Chord(eta_, 0), Chord(eta_, 1)};
  TieScorer scorer_;
  std::span<const std::uint8_t> roles_;
  Buffer<std::uint32_t> scratch_;

  // These describe the tie at hand.
  std::vector<std::uint32_t> numbers_;  // For each entry, its node's number in the tie.
  std::vector<std::uint8_t> seeded_;
  std::vector<std::uint32_t> added_;
  std::vector<float*> targets_;
};

}  // namespace

ListedPool::ListedPool(const Problem& problem, const SamplePool& pool, const ReferenceSeeds& reference) {
  GainBounds::Highest list;
  {
    // Where the seeds' gains are far above all counts, as a sentinel's is, the ceiling must be lower.
    const GainBounds counts(problem, problem.constraint, pool);
    list = counts.above(std::min(static_cast<Score>(reference.ceiling * kWholeScore),
                                 counts.largest(reference.seeds.size() + 1)));
  }
  unlisted_rate = static_cast<double>(list.others) * Chord(reference.eta, 0).weight;
  constexpr double kBytesPerNode = 96;
  constexpr double kBytesPerEntryByte = 4;
  const double bytes = list.share * kBytesPerEntryByte * static_cast<double>(pool.bytes()) +
                       kBytesPerNode * static_cast<double>(list.nodes.size());
  problem.memory.require(bytes, "the index for the proof");
  list.nodes.insert(list.nodes.end(), reference.seeds.begin(), reference.seeds.end());
  list.nodes.insert(list.nodes.end(), problem.question.own.begin(), problem.question.own.end());
  const NodeSet& listed = nodes.emplace(problem.graph.nodes(), list.nodes);
  seed_numbers.assign(listed.size(), kNoSeed);
  for (std::uint32_t i = 0; i < reference.seeds.size(); ++i)
    seed_numbers[listed.place_of(reference.seeds[i])] = i;
  degrees.resize(listed.size());
  prices.resize(listed.size() + 1);
  const std::vector<std::uint8_t> roles = roles_of(listed, reference, problem.question.own);

  constexpr double kThreadBytes = 3 * SharedSums<Score>::kMostBytesPerThread + 4 * kHugePage;
  PerThread<Lister> listers(
      std::min(problem.scoring_threads(), problem.memory.threads_that_fit(kThreadBytes, bytes)),
      [&] { return Lister(problem, reference.eta, *this, roles); });
  listers[0].add_price = {prices.data()};
  for (std::uint32_t place = 0; place < listed.size() && !pool.lone().empty(); ++place)
    listers[0].add_lone(place, static_cast<Score>(pool.lone()[listed.members()[place]]));
  SharedSums<Score> shared_prices(prices, listers.threads());
  SharedSums<Score> shared_degrees(degrees, listers.threads());
  problem.call.for_each(pool.blocks().size(), listers.threads(), [&](std::size_t block, unsigned thread) {
    Lister& lister = listers[thread];
    lister.add_price = shared_prices.adder(thread);
    lister.add_degree = shared_degrees.adder(thread);
    lister.add(pool.blocks()[block]);
    lister.add_price.flush();
    lister.add_degree.flush();
  });
  listers.for_each([&](Lister& lister) {
    parts.push_back(std::move(lister.part));
    score += lister.score_sum;
    offset += lister.offset_sum;
  });
  problem.call.cluster.sum(degrees);
  score = static_cast<Score>(problem.call.cluster.sum_of(score));
  offset = static_cast<Score>(problem.call.cluster.sum_of(offset));
}

}  // namespace tcim
