#include "sampling/device/device_use.hpp"

#include "problem/models/built_in.hpp"
#include "sampling/search/in_edge_draw.hpp"

namespace tcim {
namespace {

// An estimate.
constexpr double kBusBytesPerSecond = 5e9;

constexpr std::uint64_t kLeastCapacity = 1 << 8;
constexpr std::uint64_t kMostCapacity = 1 << 24;

template <class Array>
auto on_card(const Card& card, const Array& values, CardJob& job) {
  const std::span all(values);
  return static_cast<const typename decltype(all)::value_type*>(
      job.arrays.emplace_back(card.copy(std::as_bytes(all))).get());
}

bool redraws_ties(const Question& question) {
  return !question.rival.empty() && question.tie_detail != TieDetail::None &&
         (question.tie_detail == TieDetail::Paths || !is_built_in(question.rule));
}

// Empty if a card can draw the samples.
std::string_view obstacle_in(const Problem& problem) {
  if (problem.graph.partitioning) return "the graph is partitioned";
  if (problem.question.timing.has_lengths) return "the edges have lengths";
  return problem.question.diffusion.make_in_edge_draw(problem.graph)->rule() == EdgeRule::Other
             ? "it lacks this diffusion"
             : "";
}

// Equal for equal samples, whatever the order of their nodes after the root and however blanks are grouped.
std::uint64_t fingerprint_of(const SampleBlock& block) {
  std::uint64_t sum = 0;
  std::uint64_t index = 0;
  block.for_each_sample([&](const SampleView& sample) {
    for (const std::uint32_t entry : sample.sure_words()) sum += random_at(mix64(2 * index), entry);
    for (const NodeId node : sample.tied_nodes())
      sum += random_at(mix64(2 * index + 1), node) * sample.tie().rivals;
    index += std::max<std::uint32_t>(sample.blanks(), 1);
  });
  return sum + index;
}

}  // namespace

DeviceUse::DeviceUse(const Problem& problem, Device choice) : choice_(choice) {
  if (choice == Device::Cpu) return;
  const std::string_view obstacle = obstacle_in(problem);
  if (choice == Device::Auto) {
    if (!obstacle.empty()) choice_ = Device::Cpu;
    return;
  }
  if (!obstacle.empty())
    refuse("<<device=gpu>> cannot draw these samples, as {}; pass <<device=cpu>>", obstacle);
  try {
    start(problem);
  } catch (const CardError& error) {
    refuse("<<device=gpu>> is not possible, as {}; pass <<device=cpu>>", error.what());
  }
}

void DeviceUse::start(const Problem& problem) {
  const Stopwatch clock;
  const GraphData& graph = problem.graph;
  std::unique_ptr<Card> card;
  // The driver commits much memory that it never touches.
  MemoryCeiling::exempt(
      [&] { card = open_card(problem.call.cluster.machine_rank(), problem.call.cluster.machine_ranks()); });

  // Two jobs may be there at once, each with the nodes' roles and roots, and under linear threshold the
  // choices.
  const bool has_choices =
      problem.question.diffusion.traits.samples_are_paths && graph.kind == ProbabilityKind::PerEdge;
  const std::uint64_t job_bytes = graph.nodes() * (problem.question.values ? 1 + sizeof(RootSlot) : 1) +
                                  (has_choices ? graph.edges() * sizeof(InEdgeChoice) : 0);
  const std::uint64_t fixed = graph.offsets.size_bytes() + graph.sources.size_bytes() +
                              graph.probabilities.size_bytes() + sizeof(PointCountTable) +
                              sizeof(PoissonTables) + sizeof(RoundedProbabilities) + 2 * job_bytes;
  const std::uint64_t per_visit =
      CardSearch::kBytesPerVisit * std::min(kMostThreads, thread_count()) * card->sharers;
  if (card->spare_bytes < fixed + kLeastCapacity * per_visit) {
    throw CardError(fmt::format("the graph needs {} on the GPU, which has {} to spare",
                                in_bytes(static_cast<double>(fixed + kLeastCapacity * per_visit)),
                                in_bytes(static_cast<double>(card->spare_bytes))));
  }
  capacity_ = std::bit_floor(std::min((card->spare_bytes - fixed) / per_visit, kMostCapacity));

  const RoundedProbabilities rounded;
  CardQuestion& question = graph_.question;
  question.nodes = graph.nodes();
  question.offsets = on_card(*card, graph.offsets, graph_);
  question.sources = on_card(*card, graph.sources, graph_);
  question.probabilities = on_card(*card, graph.probabilities, graph_);

  question.point_counts = on_card(*card, std::span(&PointCountTable::shared(), 1), graph_);
  question.poisson = on_card(*card, std::span(&PoissonTables::shared(), 1), graph_);
  question.rounded = on_card(*card, std::span(&rounded, 1), graph_);
  card_ = std::move(card);
  start_seconds_ = clock.seconds();
}

std::unique_ptr<const CardJob> DeviceUse::make_job(const Problem& problem, const KnownSeeds& seeds) const {
  const Question& asked = problem.question;
  Buffer<std::uint8_t> roles(problem.graph.nodes());
  const auto mark = [&](std::span<const NodeId> nodes, std::uint8_t role) {
    for (const NodeId node : nodes) roles[node] |= role;
  };
  mark(asked.rival.members(), RivalSeed);
  mark(seeds.stop_nodes.members(), StopNode);
  mark(seeds.unstopped.members(), SureFixedSeed);
  mark(asked.own, OwnSeed);
  if (seeds.drops_unpickable) asked.pickable->for_each([&](NodeId node) { roles[node] |= Pickable; });

  auto job = std::make_unique<CardJob>(CardJob{graph_.question, redraws_ties(asked), {}});
  CardQuestion& question = job->question;
  if (const std::optional<NodeNumbers>& chances = asked.rival.chances()) {
    mark(chances->nodes(), Suspect);
    question.suspects = {on_card(*card_, chances->nodes(), *job), chances->nodes().size()};
    question.chances = on_card(*card_, chances->numbers(), *job);
  }
  const std::span<const RootSlot> slots = asked.root_draw().slots();
  question.root_slots = {on_card(*card_, slots, *job), slots.size()};
  // Scenarios share the graph's arrays, but not these.
  question.rule = asked.diffusion.make_in_edge_draw(problem.graph)->rule();
  question.kind = problem.graph.kind;
  question.constant_probability = problem.graph.constant_probability;
  question.choices = on_card(*card_, problem.graph.choices, *job);
  question.roles = on_card(*card_, roles, *job);
  question.race = race_of(asked);
  question.outcomes = outcome_rule_of(asked);
  question.stand_ins = seeds.stand_ins;
  question.first_findings = seeds.drops_unpickable ? 0 : Pickable;
  return job;
}

void DeviceUse::check_against_processor(const Problem& problem,
                                        const std::shared_ptr<const KnownSeeds>& seeds, const CardJob& job) {
  constexpr std::uint64_t kSamples = 64;
  const std::uint64_t key = problem.key_of(Stream::Pilot);
  Sampler processor(problem.graph, problem.question, seeds, nullptr);
  DeviceSampler card(*this, job, 0);
  SampleBlock expected;
  SampleBlock found;
  while (expected.range.end < kSamples) processor.draw_batch(key, kSamples, expected);
  while (found.range.end < kSamples) card.draw_batch(key, kSamples, found, processor);
  samples_ = 0;
  if (fingerprint_of(found) != fingerprint_of(expected))
    throw CardError("the GPU draws other samples than the processor");
}

std::unique_ptr<const CardJob> DeviceUse::job_for(const Problem& problem,
                                                  const std::shared_ptr<const KnownSeeds>& seeds,
                                                  double seconds) {
  const double to_start =
      seconds_to_open_card() + static_cast<double>(problem.graph.bytes()) / kBusBytesPerSecond;
  if (choice_ == Device::Cpu || has_failed_ || (!card_ && seconds < 2 * to_start)) return nullptr;
  // The processor draws ties again one by one, which would cost more than the card saves.
  if (choice_ == Device::Auto && redraws_ties(problem.question)) return nullptr;
  try {
    if (!card_) start(problem);
    std::unique_ptr<const CardJob> job = make_job(problem, *seeds);
    if (!std::exchange(is_checked_, true)) check_against_processor(problem, seeds, *job);
    return job;
  } catch (const CardError& error) {
    give_up(error);
    return nullptr;
  }
}

void DeviceUse::give_up(const CardError& error) {
  if (choice_ == Device::Gpu)
    fail("{}; pass <<device=cpu>>, or <<device=auto>> to go on without a GPU that fails", error.what());
  if (!has_failed_.exchange(true)) failure_ = error.what();
}

CardSearch& DeviceUse::search(unsigned number) {
  if (!searches_[number]) searches_[number] = card_->make_search(capacity_);
  return *searches_[number];
}

void DeviceUse::report(const Call& call, Effort& effort) const {
  if (choice_ == Device::Cpu) return;
  // A machine with no card is nothing to remark on.
  if (card_ && has_failed_) call.note("the processor took over, as " + failure_);
  effort.device_samples = call.cluster.sum_of(samples_);
  effort.device_start_seconds = start_seconds_;
  if (card_) effort.device = card_->name;
  call.cluster.broadcast(effort.device);
}

void DeviceSampler::draw_batch(std::uint64_t stream_key, std::uint64_t end, SampleBlock& block,
                               Sampler& processor) {
  SampleBlock drawn{{block.range.end, block.range.end}, {}, {}};
  try {
    if (on_processor_for_ > 0 || device_.has_failed() ||
        !try_on_card(stream_key, end, job_.redraws_ties ? drawn : block)) {
      on_processor_for_ -= on_processor_for_ > 0 ? 1 : 0;
      processor.draw_batch(stream_key, end, block);
    }
  } catch (const CardError& error) {
    device_.give_up(error);
    processor.draw_batch(stream_key, end, block);
  }
  drawn.for_each_sample([&](const SampleView& sample) {
    if (!sample.tied_nodes().empty())
      return void(processor.draw_batch(stream_key, block.range.end + 1, block));
    block.append(sample);
    block.range.end += std::max<std::uint32_t>(sample.blanks(), 1);
  });
}

// Returns false if the next samples are for the processor.
bool DeviceSampler::try_on_card(std::uint64_t stream_key, std::uint64_t end, SampleBlock& block) {
  // Sizes are heavy-tailed, so a batch gets this many times the room that it is likely to need.
  constexpr double kSpareRoom = 4;
  constexpr double kLeastRoom = 1 << 16;
  constexpr std::uint64_t kBatchesAfterADeepSearch = 1024;
  const double capacity = device_.capacity();
  for (bool is_retry = false;; is_retry = true) {
    const double lanes = std::floor(std::min(
        {lanes_, capacity / CardSearch::kRoomPerSample, static_cast<double>(end - block.range.end)}));
    // Clearing the table takes time, so a small batch gets a small one.
    const double wanted =
        is_retry || visits_each_ == 0 ? capacity : std::max(kLeastRoom, kSpareRoom * lanes * visits_each_);
    const std::uint32_t room = std::bit_ceil(static_cast<std::uint32_t>(std::min(wanted, capacity)));
    const auto [ending, visits] = device_.search(number_).draw(
        job_.question, stream_key, static_cast<std::uint32_t>(lanes), room, block);
    if (ending == CardSearch::Ending::Done) {
      device_.count(static_cast<std::uint64_t>(lanes));
      visits_each_ = static_cast<double>(visits) / lanes;
      lanes_ = std::clamp(capacity / kSpareRoom / visits_each_, 1.0, 4 * lanes_);
      return true;
    }
    if (ending == CardSearch::Ending::TooDeep) on_processor_for_ = kBatchesAfterADeepSearch;
    if (ending == CardSearch::Ending::TooDeep || (lanes == 1 && room == capacity)) return false;
    if (room == capacity) lanes_ = std::max(1.0, lanes / 8);
  }
}

}  // namespace tcim
