// Whether one call draws its samples on a GPU, and what it keeps there. The samples are the same either way,
// so each rank decides by itself, and may change its mind at any batch.
#pragma once

#include "problem/problem.hpp"
#include "sampling/device/card.hpp"
#include "sampling/search/sampler.hpp"
#include "tcim/report.hpp"

namespace tcim {

// A question on the card, with the seeds that a sampler knows.
struct CardJob {
  CardQuestion question{};
  bool redraws_ties = false;  // Their paths, or the order of their nodes, matter to the model.
  std::vector<std::shared_ptr<const void>> arrays;
};

class DeviceUse {
 public:
  // So many threads feed the card. While one waits for a level or takes its samples, the others keep the card
  // busy.
  static constexpr unsigned kMostThreads = 8;

  // With Device::Gpu it starts the card now, or refuses with the cause.
  DeviceUse(const Problem& problem, Device choice);

  // Returns null while the processor is the better choice. It would take `seconds` for what is now to be
  // drawn.
  std::unique_ptr<const CardJob> job_for(const Problem& problem,
                                         const std::shared_ptr<const KnownSeeds>& seeds, double seconds);

  // What follows is for any thread, once there is a job.
  bool has_failed() const { return has_failed_; }
  // Throws under Device::Gpu. Otherwise the processor takes over for good.
  void give_up(const CardError& error);

  // The arrays of a search serve one job after another, since a card allocates slowly.
  CardSearch& search(unsigned number);
  std::uint32_t capacity() const { return capacity_; }
  void count(std::uint64_t samples) { samples_ += samples; }

  // All ranks call it together.
  void report(const Call& call, Effort& effort) const;

 private:
  void start(const Problem& problem);
  std::unique_ptr<const CardJob> make_job(const Problem& problem, const KnownSeeds& seeds) const;
  void check_against_processor(const Problem& problem, const std::shared_ptr<const KnownSeeds>& seeds,
                               const CardJob& job);

  Device choice_;
  std::unique_ptr<Card> card_;
  CardJob graph_;  // It has only the graph and the tables.
  std::uint32_t capacity_ = 0;
  std::array<std::unique_ptr<CardSearch>, kMostThreads> searches_;
  bool is_checked_ = false;
  std::atomic<bool> has_failed_ = false;
  std::string failure_;
  std::atomic<std::uint64_t> samples_ = 0;
  double start_seconds_ = 0;
};

// Draws one thread's batches on the card. What the card cannot finish, the processor draws again by its
// index.
class DeviceSampler {
 public:
  DeviceSampler(DeviceUse& device, const CardJob& job, unsigned number)
      : device_(device), job_(job), number_(number) {}

  // As Sampler::draw_batch.
  void draw_batch(std::uint64_t stream_key, std::uint64_t end, SampleBlock& block, Sampler& processor);
  std::uint64_t batch_size() const { return static_cast<std::uint64_t>(lanes_); }

 private:
  bool try_on_card(std::uint64_t stream_key, std::uint64_t end, SampleBlock& block);

  DeviceUse& device_;
  const CardJob& job_;
  unsigned number_;
  double lanes_ = 64;
  double visits_each_ = 0;              // in the last batch
  std::uint64_t on_processor_for_ = 0;  // so many batches
};

}  // namespace tcim
