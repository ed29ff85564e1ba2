// Samples are drawn in rounds. Each thread turns its own into rows while they are in its cache. The rows'
// places in the matrix are known only at the end of the round, and the threads then copy them there.
#include "coverage/scoring.hpp"
#include "coverage/tie_scorer.hpp"
#include "sampling/parallel_sampler.hpp"

namespace tcim {
namespace {

struct Matrix {
  static constexpr double kEntryBytes = sizeof(NodeId) + sizeof(double);
  static constexpr double kRowBytes = sizeof(std::uint64_t) + sizeof(NodeId);

  Buffer<std::uint64_t> offsets;
  Buffer<NodeId> nodes;
  Buffer<double> scores;
  Buffer<NodeId> roots;
};

// One thread's rows of one round.
class RowWriter {
 public:
  // Consecutive samples.
  struct Run {
    IndexRange samples;
    IndexRange entries;  // among the writer's
    const RowWriter* writer;
  };

  RowWriter(const Problem& problem, std::uint64_t stream_key, Matrix& matrix)
      : question_(problem.question),
        constraint_(problem.constraint),
        ties_(problem),
        stream_key_(stream_key),
        matrix_(matrix) {}

  // The samples' offsets count within their run, until it is copied.
  void add(const SampleBlock& block) {
    const std::size_t first = nodes_.size();
    nodes_.resize(first + block.nodes.size() + block.ties.size());
    scores_.resize(nodes_.size());
    NodeId* const nodes = &nodes_[first];
    std::int32_t* const scores = &scores_[first];
    // The end of each row is the offset of the next.
    std::uint64_t* end = &matrix_.offsets[block.range.begin];
    std::size_t count = 0;
    const std::uint32_t* record = block.ties.data();
    for (const std::uint32_t entry : block.nodes) {
      end += word::is_first(entry) ? 1 : 0;
      if (entry != word::kSeeTies) [[likely]] {
        nodes[count] = word::node(entry);
        scores[count] = kWholeScore;
        // This also leaves out the node that stands for a sample which was only counted.
        count += may_pick(word::node(entry)) ? 1 : 0;
      } else {
        const SampleView sample{{}, {record, TieHead::at(record).record_words()}};
        record += sample.in_ties.size();
        for (std::uint32_t blank = 1; blank < sample.blanks(); ++blank) *end++ = count;
        if (sample.blanks() == 0) count += write_tie(sample, nodes + count, scores + count);
      }
      *end = count;
    }
    nodes_.resize(first + count);
    runs.push_back({block.range, {first, first + count}, this});
    std::ranges::copy(question_.root_draw().roots_of(stream_key_, block.range),
                      &matrix_.roots[block.range.begin]);
  }

  void copy(const Run& run, std::uint64_t place) const {
    std::copy_n(&nodes_[run.entries.begin], run.entries.size(), &matrix_.nodes[place]);
    std::ranges::transform(std::span(&scores_[run.entries.begin], run.entries.size()), &matrix_.scores[place],
                           [](std::int32_t score) { return score * (1.0 / kWholeScore); });
    for (std::uint64_t sample = run.samples.begin; sample < run.samples.end; ++sample)
      matrix_.offsets[sample + 1] += place;
  }

  void clear() {
    nodes_.clear();
    runs.clear();
  }

  std::vector<Run> runs;

 private:
  bool may_pick(NodeId node) const {
    return constraint_.has_costs() ? constraint_.allows(node) : question_.may_pick(node);
  }

  std::size_t write_tie(const SampleView& sample, NodeId* nodes, std::int32_t* scores) {
    const std::span<const NodeId> tied = sample.tied_nodes();
    seeded_.clear();
    added_.clear();
    for (std::uint32_t number = 0; number < tied.size(); ++number) {
      seeded_.push_back(std::ranges::binary_search(question_.own, tied[number]) ? 1 : 0);
      if (may_pick(tied[number])) added_.push_back(number);
    }
    const Score own = std::ranges::count(seeded_, 1) > 0 ? ties_.score(sample.tie(), seeded_) : 0;
    std::size_t count = 0;
    const auto write = [&](NodeId node, Score score) {
      if (score <= own || !may_pick(node)) return;
      nodes[count] = node;
      scores[count++] = static_cast<std::int32_t>(score - own);
    };
    for (const std::uint32_t entry : sample.sure_words()) write(word::node(entry), kWholeScore);
    ties_.score_additions(sample.tie(), seeded_, added_,
                          [&](std::size_t i, Score score) { write(tied[added_[i]], score); });
    return count;
  }

  const Question& question_;
  const Constraint constraint_;
  TieScorer ties_;
  std::uint64_t stream_key_;
  Matrix& matrix_;
  Buffer<NodeId> nodes_;
  Buffer<std::int32_t> scores_;
  std::vector<std::uint8_t> seeded_;
  std::vector<std::uint32_t> added_;
};

void copy_rows(PerThread<RowWriter>& writers, Matrix& matrix) {
  std::vector<RowWriter::Run> runs;
  writers.for_each(
      [&](const RowWriter& writer) { runs.insert(runs.end(), writer.runs.begin(), writer.runs.end()); });
  std::ranges::sort(runs, {}, [](const RowWriter::Run& run) { return run.samples.begin; });
  std::vector<std::uint64_t> places{matrix.nodes.size()};
  for (const RowWriter::Run& run : runs) places.push_back(places.back() + run.entries.size());
  matrix.nodes.resize(places.back());
  matrix.scores.resize(places.back());
  parallel_for(runs.size(), writers.threads(),
               [&](std::size_t i, unsigned) { runs[i].writer->copy(runs[i], places[i]); });
  writers.for_each([](RowWriter& writer) { writer.clear(); });
}

}  // namespace

Samples sample_matrix(const Problem& problem, std::uint64_t count) {
  const std::uint64_t stream_key = problem.key_of(Stream::Export);
  constexpr double kFirstRound = 256;
  constexpr double kMostGrowth = 4;  // A few samples say little of the size of the next.
  constexpr double kEntriesInRound = 1 << 20;
  const auto matrix = std::make_shared<Matrix>();
  double entries_each = 0;
  const double spare = static_cast<double>(problem.memory.spare_per_rank());
  const MemoryAdvice advice(problem.call, [&] {
    const double fitting = 0.8 * spare / (Matrix::kRowBytes + entries_each * Matrix::kEntryBytes);
    return fmt::format("ask for at most about <<n={:.0f}>>, or allow each machine more memory",
                       std::min(fitting, static_cast<double>(count) / 2));
  });
  ParallelSampler sampler(problem, {}, std::min(problem.scoring_threads(), problem.sampling_threads()));
  PerThread<RowWriter> writers(sampler.threads(), [&] { return RowWriter(problem, stream_key, *matrix); });
  const auto take = [&](SampleBlock& block, unsigned thread) { writers[thread].add(block); };

  for (std::uint64_t done = 0, checked_at = 0; done < count;) {
    const auto drawn = static_cast<double>(done);
    entries_each = static_cast<double>(matrix->nodes.size()) / std::max(drawn, 1.0);
    // Sizes are heavy-tailed, so the advice of a refusal must stand on many entries.
    if (done >= 2 * checked_at && drawn * (entries_each + 1) >= 2 * kEntriesInRound) {
      // The forecast errs low while it stands on few samples, so that chance refuses no request that would
      // fit.
      const auto bytes_left = [&](double entries) {
        return static_cast<double>(count - done) * (Matrix::kRowBytes + entries * Matrix::kEntryBytes);
      };
      const double likely = entries_each * drawn / (drawn + 4 * kFirstRound);
      if (bytes_left(likely) > static_cast<double>(problem.memory.spare_per_rank()))
        problem.memory.require(bytes_left(entries_each), counted(count, "sample"));
      checked_at = done;
    }
    const double fitting = kEntriesInRound * sampler.threads() / (entries_each + 1);
    const auto size =
        static_cast<std::uint64_t>(done == 0 ? kFirstRound : std::min(kMostGrowth * drawn, fitting + 1));
    const IndexRange round{done, std::min(count, done + problem.call.cluster.min_of(size))};
    matrix->offsets.resize(round.end + 1);
    matrix->roots.resize(round.end);
    sampler.draw_all(stream_key, round, {take, 1 << 16},
                     [&] { problem.call.progress("sampling", round.begin, count); });
    copy_rows(writers, *matrix);
    done = round.end;
  }
  return {matrix->offsets, matrix->nodes, matrix->scores, matrix->roots, problem.question.total_value(), {},
          matrix};
}

}  // namespace tcim
