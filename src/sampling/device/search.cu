// Runs the steps of a batch on a GPU.
#include "sampling/device/steps.hpp"

namespace tcim {
namespace {

// Each level costs two waits for the card, so the processor is quicker along a path.
constexpr std::uint32_t kMostLevels = 4096;

enum class Step {
  DrawRoot,
  CountTrials,
  RunTrial,
  CountVisit,
  FindOutcome,
  CountWords,
  WriteHead,
  WriteNode
};

template <Step kStep>
struct Kernel {
  CardBatch batch;

  TCIM_ON_CARD void operator()(std::uint64_t index) const {
    [[maybe_unused]] const auto number = static_cast<std::uint32_t>(index);
    if constexpr (kStep == Step::DrawRoot) batch.draw_root(number);
    if constexpr (kStep == Step::CountTrials) batch.count_trials(number);
    if constexpr (kStep == Step::RunTrial) batch.run_trial(index);
    if constexpr (kStep == Step::CountVisit) batch.count_visit(number);
    if constexpr (kStep == Step::FindOutcome) batch.find_outcome(number);
    if constexpr (kStep == Step::CountWords) batch.count_words(number);
    if constexpr (kStep == Step::WriteHead) batch.write_head(number);
    if constexpr (kStep == Step::WriteNode) batch.write_node(batch.samples + number);
  }
};

template <Step kStep>
void run_step(const CardBatch& batch, std::uint64_t count) {
  if (count > 0) runtime::for_each(count, Kernel<kStep>{batch});
}

template <class T>
T value_at(const T* on_card) {
  T value{};
  runtime::copy(&value, on_card, sizeof value);
  return value;
}

template <class T>
struct CardArray {
  explicit CardArray(std::size_t size) : memory(runtime::allocate(size * sizeof(T))) {}
  T* data() const { return static_cast<T*>(memory.get()); }

  std::shared_ptr<void> memory;
};

class LevelSearchOnCard : public CardSearch {
 public:
  LevelSearchOnCard(int card, std::size_t capacity)
      : card_(card),
        lanes_(capacity / kRoomPerSample),
        visits_(capacity),
        levels_(capacity),
        cells_(2 * capacity),
        starts_(capacity + 1),
        nodes_(capacity),
        ties_(capacity + TieHead::kWords * capacity / kRoomPerSample),
        scan_(static_cast<std::uint32_t>(capacity + 1)) {}

  Result draw(const CardQuestion& question, std::uint64_t stream_key, std::uint32_t samples,
              std::uint32_t room, SampleBlock& block) override {
    runtime::use_card(card_);
    CardBatch batch{question,       stream_key,    block.range.end,
                    samples,        room,          std::countl_zero(2 * std::uint64_t{room} - 1),
                    lanes_.data(),  size_.data(),  visits_.data(),
                    levels_.data(), cells_.data(), starts_.data(),
                    nodes_.data(),  ties_.data()};
    const Result result = search(batch);
    if (result.ending == Ending::Done) pack(batch, result.visits, block);
    return result;
  }

 private:
  Result search(CardBatch& batch) {
    runtime::fill(batch.cells, 0xFF, 2 * sizeof(std::uint64_t) * batch.room);
    runtime::copy(batch.size, &batch.samples, sizeof batch.samples);
    run_step<Step::DrawRoot>(batch, batch.samples);
    for (batch.level_size = batch.samples; batch.level_size > 0; ++batch.level) {
      if (batch.level == kMostLevels) return {Ending::TooDeep, batch.level_begin};
      run_step<Step::CountTrials>(batch, batch.level_size + 1);
      scan_(batch.starts, batch.level_size + 1);
      run_step<Step::RunTrial>(batch, value_at(batch.starts + batch.level_size));
      const std::uint32_t size = value_at(batch.size);
      if (size > batch.room) return {Ending::Outgrown, size};
      batch.level_begin += batch.level_size;
      batch.level_size = size - batch.level_begin;
    }
    return {Ending::Done, batch.level_begin};
  }

  void pack(const CardBatch& batch, std::uint64_t visits, SampleBlock& block) {
    run_step<Step::CountVisit>(batch, visits);
    run_step<Step::FindOutcome>(batch, batch.samples);
    run_step<Step::CountWords>(batch, batch.samples + 1);
    scan_(batch.starts, batch.samples + 1);
    const std::uint64_t words = value_at(batch.starts + batch.samples);
    const std::size_t nodes = static_cast<std::uint32_t>(words);
    const std::size_t ties = words >> 32;
    runtime::fill(batch.ties, 0, ties * sizeof(std::uint32_t));
    run_step<Step::WriteHead>(batch, batch.samples);
    run_step<Step::WriteNode>(batch, visits - batch.samples);

    // The block grows only once all has arrived, so a card that fails leaves it whole.
    block.nodes.reserve(block.nodes.size() + nodes);
    block.ties.reserve(block.ties.size() + ties);
    runtime::copy(block.nodes.end(), batch.nodes, nodes * sizeof(std::uint32_t));
    if (ties > 0) runtime::copy(block.ties.end(), batch.ties, ties * sizeof(std::uint32_t));
    block.nodes.resize(block.nodes.size() + nodes);
    block.ties.resize(block.ties.size() + ties);
    block.range.end += batch.samples;
  }

  int card_;
  CardArray<CardLane> lanes_;
  CardArray<std::uint32_t> size_{1};
  CardArray<Visit> visits_;
  CardArray<std::uint32_t> levels_;
  CardArray<std::uint64_t> cells_;
  CardArray<std::uint64_t> starts_;
  CardArray<std::uint32_t> nodes_;
  CardArray<std::uint32_t> ties_;
  runtime::ExclusiveScan scan_;
};

class OpenCard : public Card {
 public:
  OpenCard(int machine_rank, int machine_ranks) {
    const int cards = runtime::count_cards();
    number_ = machine_rank % cards;
    runtime::use_card(number_);
    name = runtime::card_name(number_);
    spare_bytes = runtime::free_bytes();
    sharers = (machine_ranks - number_ + cards - 1) / cards;
  }

  std::shared_ptr<const void> copy(std::span<const std::byte> bytes) const override {
    if (bytes.empty()) return nullptr;
    runtime::use_card(number_);
    const std::shared_ptr<void> memory = runtime::allocate(bytes.size());
    runtime::copy(memory.get(), bytes.data(), bytes.size());
    return memory;
  }

  std::unique_ptr<CardSearch> make_search(std::uint32_t capacity) const override {
    runtime::use_card(number_);
    return std::make_unique<LevelSearchOnCard>(number_, capacity);
  }

 private:
  int number_ = 0;
};

}  // namespace

std::unique_ptr<Card> open_card(int machine_rank, int machine_ranks) {
  return std::make_unique<OpenCard>(machine_rank, machine_ranks);
}

double seconds_to_open_card() { return runtime::start_seconds(); }

std::string gpu_build() { return runtime::description(); }

}  // namespace tcim
