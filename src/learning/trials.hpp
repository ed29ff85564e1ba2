// The trials of a log on a graph. An edge u -> v has a trial on an item if u adopted it and v had not by
// then. If v adopts, the sources of its trials within the window are its parents.
//
// The targets are cut into parts that depend on the graph alone. One thread of one rank goes through a part
// in order, and the parts' sums are added in fixed point, so the numbers of threads and ranks never show.
#pragma once

#include <numeric>

#include "base/portable_math.hpp"
#include "cluster/call.hpp"
#include "io/nodes/adoption_log.hpp"

namespace tcim {

// As the fold that is held out, kFolds stands for none.
inline constexpr unsigned kFolds = 5;
constexpr unsigned fold_of(std::uint32_t item) { return item % kFolds; }

template <class Count>
struct ByFold : std::array<Count, kFolds> {
  std::uint64_t without(unsigned fold) const {
    return std::accumulate(this->begin(), this->end(), std::uint64_t{0}) -
           (fold < kFolds ? (*this)[fold] : 0);
  }
};

// The sum of the logarithms of numbers from 1e-50 to 1, with few logarithms.
class LogSum {
 public:
  void add(double factor) {
    if ((product_ *= factor) < 1e-250) sum_ += portable::log(std::exchange(product_, 1));
  }
  double value() const { return sum_ + portable::log(product_); }

 private:
  double sum_ = 0;
  double product_ = 1;
};

struct InEdgeLists {
  std::span<const std::uint64_t> offsets;
  std::span<const NodeId> sources;

  NodeId nodes() const { return static_cast<NodeId>(offsets.size() - 1); }
  std::uint64_t degree(NodeId node) const { return offsets[node + 1] - offsets[node]; }
};

class Trials {
 public:
  // A degree's class is its place among the distinct degrees.
  struct User {
    std::uint32_t first_adoption;
    std::uint32_t item_bits;  // Two users with no bit in common share no item.
    std::uint32_t out_class;
    ByFold<std::uint32_t> adoptions;
  };

  // An edge whose ends share an item. Any other has one failed trial for each adoption of its source.
  struct Link {
    std::uint64_t edge;
    std::uint32_t in_class;
    std::uint32_t out_class;
    ByFold<std::uint32_t> trials;
  };

  struct Success {
    std::uint32_t fold;
    std::uint32_t parents;
  };

  struct Failures {
    std::uint32_t in_class;
    std::uint32_t out_class;
    ByFold<std::uint64_t> trials;
  };

  struct Part {
    std::span<const NodeId> targets;  // by rising in-degree
    Buffer<Link> links = {};          // in the order of the targets' edges
    Buffer<Success> successes = {};
    Buffer<std::uint32_t> parents = {};  // places in `links`, success by success
    Buffer<Failures> failures = {};

    // Calls visit(parents) for each success outside the fold.
    template <class Visit>
    void for_each_success(unsigned held_out, const Visit& visit) const {
      for (const std::uint32_t* next = parents.data(); const Success success : successes) {
        if (success.fold != held_out) visit(std::span(next, success.parents));
        next += success.parents;
      }
    }
  };

  struct Item {
    double start = HUGE_VAL;
    std::uint32_t adopters = 0;
    std::uint32_t starters = 0;  // Its earliest adopters are given, and not explained.
  };

  Trials(const Call& caller, InEdgeLists lists, const AdoptionLog& adopted, double window);

  std::span<const Adopted> adoptions_of(const User& user) const {
    return {log.adoptions.data() + user.first_adoption, user.adoptions.without(kFolds)};
  }
  std::uint32_t in_class_of(NodeId node) const { return classes_[graph.degree(node)]; }

  // Calls visit(target) in order, and fetches what the next ones need meanwhile.
  template <class Visit>
  void for_each_target(const Part& part, const Visit& visit) const {
    const auto ahead = [&](std::size_t place) {
      return part.targets[std::min(place, part.targets.size() - 1)];
    };
    for (std::size_t i = 0; i < part.targets.size(); ++i) {
      __builtin_prefetch(&graph.offsets[ahead(i + 12)]);
      __builtin_prefetch(&graph.sources[graph.offsets[ahead(i + 6)]]);
      const NodeId next = ahead(i + 2);
      __builtin_prefetch(&users[next]);
      for (const NodeId source :
           graph.sources.subspan(graph.offsets[next], std::min<std::uint64_t>(graph.degree(next), 64)))
        __builtin_prefetch(&users[source]);
      visit(part.targets[i]);
    }
  }

  // Runs work(number, thread) for each of this rank's parts, and reports the `progress`.
  void for_each_part(const Task& work) const;

  // All ranks call it together. work(number, thread, sums) adds to sums that start at 0.
  std::vector<double> sum_parts(
      std::size_t count, const std::function<void(std::size_t, unsigned, std::span<double>)>& work) const;

  const Call& call;
  const InEdgeLists graph;
  const AdoptionLog& log;
  Progress progress{"counting the trials", 0, 0};
  std::vector<double> log_degrees;  // by class
  Buffer<User> users;
  Buffer<Item> items;
  std::vector<Part> parts;
  // These are over all ranks, and leave out the starters.
  ByFold<std::uint64_t> chances{};  // nodes times items
  ByFold<std::uint64_t> adoptions{};
  ByFold<std::uint64_t> successes{};

 private:
  void index_log();
  void classify_degrees();
  void cut_into_parts();
  void count(Part& part, double window, Buffer<std::uint32_t>& places) const;

  Buffer<std::uint32_t> classes_;  // by degree
  Buffer<NodeId> targets_;
};

}  // namespace tcim
