// What one thread of a GPU does in each step of a batch.
//
// All samples advance level by level, as in LevelSearch. One open-addressing table, filled by
// compare-and-swap, keeps the visits of the whole batch distinct, so nothing has size n for each sample. A
// level counts each visit's trials, scans the counts, and gives a thread to each trial, so that a hub is
// shared out. Packing is a counting sort by sample, into the layout of a SampleBlock. Within a sample, only
// the root's place is fixed.
#pragma once

#ifdef __CUDACC__
#include "sampling/device/cuda_runtime.cuh"
#else
#include "sampling/device/host_runtime.hpp"
#endif

namespace tcim {

struct CardLane {
  Distance horizon;
  Nearest nearest;
  std::uint32_t sure = 0;
  std::uint32_t tied = 0;
  std::uint32_t rivals = 0;
  std::uint32_t findings = 0;
  std::uint32_t first_tied = 0;  // among the sample's nodes
  Outcome outcome = Outcome::Whole;
  bool has_record = false;
};

// The last of `count` rising values that is at most `value`.
template <class T>
TCIM_ON_CARD std::uint64_t last_up_to(const T* values, std::uint64_t count, T value) {
  std::uint64_t low = 0;
  for (; count > 1; count -= count / 2) low += values[low + count / 2] <= value ? count / 2 : 0;
  return low;
}

struct CardBatch {
  static constexpr std::uint64_t kFreeCell = ~std::uint64_t{0};

  CardQuestion question;
  std::uint64_t stream_key;
  std::uint64_t first_sample;
  std::uint32_t samples;
  std::uint32_t room;
  int table_shift;

  CardLane* lanes;
  std::uint32_t* size;  // of the visits; above `room` if the batch has outgrown that
  Visit* visits;        // the roots first
  std::uint32_t* levels;
  std::uint64_t* cells;  // twice the room
  // While searching, each visit's first trial. While packing, each sample's first word: in `nodes` in the low
  // half, and in `ties` in the high one.
  std::uint64_t* starts;
  std::uint32_t* nodes;
  std::uint32_t* ties;

  // The level that is being expanded.
  std::uint32_t level = 0;
  std::uint32_t level_begin = 0;
  std::uint32_t level_size = 0;

  TCIM_ON_CARD void draw_root(std::uint32_t lane) const {
    const std::uint64_t random = random_at(key_of(lane), 0);
    const auto root =
        static_cast<NodeId>(question.root_slots.empty() ? random_below(random, question.nodes)
                                                        : root_by_value(random, question.root_slots));
    lanes[lane] = {question.race.first_horizon(), {}};
    lanes[lane].findings = question.first_findings;

    is_new(visit_of(lane, root));
    record(lane, visit_of(lane, root), 0);
  }

  // It is called for one more than the level has, whose start is then the total.
  TCIM_ON_CARD void count_trials(std::uint32_t place) const {
    starts[place] = 0;
    if (place == level_size) return;
    const Visit visit = visits[level_begin + place];
    if (level >= lanes[lane_of(visit)].horizon) return;
    const InEdges in = in_edges_of(visit);
    if (question.rule == EdgeRule::WeightedPoints) {
      starts[place] =
          PointCountTable::settled(in.degree, in.key, question.point_counts->points(in.degree, in.key));
    } else if (question.rule == EdgeRule::ConstantPoints) {
      starts[place] = constant_points.count(in.degree, in.key, *question.poisson);
    } else {
      starts[place] = in.degree > 0 ? 1 : 0;
    }
  }

  TCIM_ON_CARD void run_trial(std::uint64_t trial) const {
    const std::uint64_t place = last_up_to(starts, level_size, trial);
    const Visit visit = visits[level_begin + place];
    // A sample that has just met a stop node skips the rest of its level.
    if (level >= runtime::load(lanes[lane_of(visit)].horizon)) return;
    const InEdges in = in_edges_of(visit);
    if (question.rule == EdgeRule::Skips) return jump_along(in, lane_of(visit));
    const std::uint64_t point = random_at(in.key, trial - starts[place]);
    const std::uint64_t edge = question.rule == EdgeRule::WeightedPoints ? random_below(point, in.degree)
                               : question.rule == EdgeRule::ConstantPoints
                                   ? constant_points.place(point, in.degree)
                                   : one_edge(in);
    if (edge < in.degree) arrive(lane_of(visit), in.first + edge);
  }

  TCIM_ON_CARD void count_visit(std::uint32_t number) const {
    CardLane& lane = lanes[lane_of(visits[number])];
    const Part part = part_of(number);
    if (part == Part::None) return;
    runtime::add(part == Part::Sure ? lane.sure : part == Part::Tied ? lane.tied : lane.rivals, 1);
    const unsigned found = question.roles[node_of(visits[number])] &
                           ((part == Part::Sure ? SureFixedSeed : 0) | Pickable | OwnSeed);
    if ((found & ~question.first_findings) != 0) runtime::set_bits(lane.findings, found);
  }

  TCIM_ON_CARD void find_outcome(std::uint32_t number) const {
    CardLane& lane = lanes[number];
    lane.outcome = question.outcomes.of(question.race.cut(lane.nearest).outcome, lane.findings,
                                        lane.sure + lane.tied + lane.rivals, lane.rivals);
  }

  // It is called for one more than there are samples. A run of blanks has its words at its first sample.
  TCIM_ON_CARD void count_words(std::uint32_t number) const {
    starts[number] = 0;
    if (number == samples || (number > 0 && is_blank(number - 1) && is_blank(number))) return;
    const TieHead head = head_of(number);
    starts[number] = head.needs_record() ? head.record_words() << 32 | 1 : head.sure;
  }

  // `ties` is all 0 before.
  TCIM_ON_CARD void write_head(std::uint32_t number) const {
    CardLane& lane = lanes[number];
    const TieHead head = head_of(number);
    std::uint32_t* const first = nodes + static_cast<std::uint32_t>(starts[number]);
    const bool has_words = starts[number] != starts[number + 1];
    lane.first_tied = head.sure;
    lane.has_record = head.needs_record();
    if (!lane.has_record) {
      *first = word::as_first(question.stand_ins.of(lane.outcome, node_of(visits[number])));
      return;
    }
    if (has_words) *first = word::kSeeTies;
    std::uint32_t* const record = ties + (starts[number + 1] >> 32) - head.record_words();
    if (lane.outcome == Outcome::Whole) {
      record[0] = head.sure;
      record[1] = head.tied;
      record[2] = head.rivals;
      if (head.nodes() > 0) record[TieHead::kWords] = node_of(visits[number]);
      return;
    }
    // The length of a run is its end less its start.
    if (has_words) runtime::add(record[2], 0 - number);
    if (number + 1 == samples || !is_blank(number + 1)) runtime::add(record[2], number + 1);
  }

  // For a visit that is no root. It uses up the lane's counts.
  TCIM_ON_CARD void write_node(std::uint32_t number) const {
    const std::uint32_t sample = lane_of(visits[number]);
    CardLane& lane = lanes[sample];
    if (lane.outcome != Outcome::Whole) return;
    const Part part = part_of(number);
    if (part != Part::Sure && part != Part::Tied) return;
    std::uint32_t* const first = lane.has_record ? ties + (starts[sample] >> 32) + TieHead::kWords
                                                 : nodes + static_cast<std::uint32_t>(starts[sample]);
    const std::uint32_t place =
        part == Part::Sure ? runtime::add(lane.sure, ~0U) : lane.first_tied + runtime::add(lane.tied, ~0U);
    first[place - 1] = node_of(visits[number]);
  }

  // These follow from the question's one probability, where it has one.
  ConstantPoints constant_points{question.rule == EdgeRule::ConstantPoints ? question.constant_probability
                                                                           : 0.5};
  double constant_scale = skip_scale(question.constant_probability);
  double places = places_for_weight(question.constant_probability);

  struct InEdges {
    std::uint64_t first;
    std::uint32_t degree;
    std::uint64_t key;
  };

  enum class Part { None, Sure, Tied, Rival };

  TCIM_ON_CARD std::uint64_t key_of(std::uint32_t lane) const {
    return random_at(stream_key, first_sample + lane);
  }

  TCIM_ON_CARD InEdges in_edges_of(Visit visit) const {
    const std::uint64_t* const offsets = question.offsets + node_of(visit);
    return {offsets[0], static_cast<std::uint32_t>(offsets[1] - offsets[0]),
            key_of_in_edges(key_of(lane_of(visit)), node_of(visit))};
  }

  TCIM_ON_CARD std::uint64_t one_edge(const InEdges& in) const {
    if (question.kind == ProbabilityKind::Constant) return choose_among_equals(places, in.key);
    return question.kind == ProbabilityKind::PerEdge
               ? choose_by_alias(question.choices, in.first, in.degree, in.key)
               : random_below(in.key, in.degree);
  }

  TCIM_ON_CARD void jump_along(InEdges in, std::uint32_t lane) const {
    for (;;) {
      const double exponential = Jump::exponential(in.key);
      const Jump jump = question.kind == ProbabilityKind::PerEdge
                            ? Jump::among(question.probabilities, *question.rounded, in.first, in.degree,
                                          exponential, Jump::uniform(in.key))
                            : Jump::at_scale(constant_scale, in.first, in.degree, exponential);
      if (jump.is_live) arrive(lane, jump.edge);
      if (jump.skip + 1 >= in.degree) return;
      in = {jump.edge + 1, in.degree - jump.skip - 1, Jump::next_key(in.key)};
    }
  }

  TCIM_ON_CARD void arrive(std::uint32_t lane, std::uint64_t edge) const {
    const Visit visit = visit_of(lane, question.sources[edge]);
    if (!is_new(visit)) return;
    if (const std::uint32_t number = runtime::add(*size, 1); number < room) record(number, visit, level + 1);
  }

  TCIM_ON_CARD bool is_new(Visit visit) const {
    for (std::uint64_t cell = mix64(visit) >> table_shift;;
         cell = (cell + 1) & (2 * std::uint64_t{room} - 1)) {
      const std::uint64_t found = runtime::swap_if(cells[cell], kFreeCell, visit);
      if (found == kFreeCell || found == visit) return found == kFreeCell;
      if (runtime::load(*size) > room) return false;  // The table may be full, and the batch is lost anyway.
    }
  }

  TCIM_ON_CARD void record(std::uint32_t number, Visit visit, std::uint32_t distance) const {
    visits[number] = visit;
    levels[number] = distance;
    CardLane& lane = lanes[lane_of(visit)];
    if (is_rival(visit)) {
      runtime::lower(lane.nearest.rival, distance);
      runtime::lower(lane.horizon, distance);
    } else if ((question.roles[node_of(visit)] & StopNode) != 0 && question.race.is_in_time(distance)) {
      runtime::lower(lane.nearest.stop_node, distance);
      runtime::lower(lane.horizon, question.race.horizon_after(distance));
    }
  }

  TCIM_ON_CARD bool is_rival(Visit visit) const {
    const NodeId node = node_of(visit);
    if ((question.roles[node] & Suspect) == 0) return (question.roles[node] & RivalSeed) != 0;
    const std::uint64_t place = last_up_to(question.suspects.data(), question.suspects.size(), node);
    return is_seed_by_chance(key_of(lane_of(visit)), node, question.chances[place]);
  }

  TCIM_ON_CARD Part part_of(std::uint32_t number) const {
    const Cut cut = question.race.cut(lanes[lane_of(visits[number])].nearest);
    const Distance distance = levels[number];
    if (distance < cut.sure_below) return Part::Sure;
    if (distance == cut.rival && is_rival(visits[number])) return Part::Rival;
    return distance != cut.tied ? Part::None : question.race.has_ties ? Part::Tied : Part::Sure;
  }

  TCIM_ON_CARD bool is_blank(std::uint32_t number) const { return lanes[number].outcome == Outcome::Blank; }

  TCIM_ON_CARD TieHead head_of(std::uint32_t number) const {
    const CardLane& lane = lanes[number];
    if (lane.outcome == Outcome::Whole) return {lane.sure, lane.tied, lane.rivals, 0};
    return {lane.outcome == Outcome::Blank ? 0U : 1U, 0, 0, 0};
  }
};

}  // namespace tcim
