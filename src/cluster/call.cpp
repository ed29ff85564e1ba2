#include "cluster/call.hpp"

#include "base/environment.hpp"
#include "base/text.hpp"

namespace tcim {
namespace {

void throw_if_interrupted(Cluster& cluster, const std::function<bool()>& should_cancel) {
  cluster.throw_if_another_failed();
  MemoryCeiling::check_periodically();
  if (should_cancel()) throw Cancelled("the call was cancelled");
}

}  // namespace

Call::Call(Cluster& ranks, const Callbacks& callers, bool can_save) : cluster(ranks) {
  const auto hooks = std::make_shared<const Callbacks>(callers);
  if (can_save) {
    callbacks.should_stop = [hooks] { return hooks->should_stop() || hooks->should_cancel(); };
  } else {
    callbacks.should_cancel = [hooks] { return hooks->should_cancel(); };
  }
  callbacks.spelling = callers.spelling;
  callbacks.note = [hooks, &ranks](const std::string& text) {
    if (ranks.is_root()) hooks->note(Error(text).spelled(hooks->spelling));
  };
  callbacks.warning = [hooks, &ranks](const std::string& text) {
    if (ranks.is_root()) hooks->warn(Error(text).spelled(hooks->spelling));
  };
  callbacks.progress = [hooks, &ranks, should_cancel = callbacks.should_cancel](const Progress& progress) {
    if (!check_in()) return;
    throw_if_interrupted(ranks, should_cancel);
    if (ranks.is_root()) hooks->progress(progress);
  };
}

void Call::stop_if_asked() const {
  if (!check_in()) return;
  throw_if_interrupted(cluster, callbacks.should_cancel);
  if (callbacks.should_stop()) throw_stopped();
}

void Call::for_each(std::size_t tasks, unsigned threads, const Task& work) const {
  const auto poll = [this] { stop_if_asked(); };
  const auto run = [&](std::size_t task, unsigned thread) {
    poll();
    work(task, thread);
  };
  parallel_for(tasks, threads, run, poll);
}

void Call::throw_stopped() const {
  if (has_new_work) throw Stopped("the checkpoint is saved; run the same command to resume");
  throw StoppedTooSoon("the checkpoint holds, but this run added nothing to it; resume with more time");
}

namespace {

constexpr std::uint64_t kNoLimit = std::uint64_t{1} << 62;

std::uint64_t own_bytes_with(double more_bytes) {
  return private_bytes() + static_cast<std::uint64_t>(std::min(more_bytes, 0x1p52));
}

}  // namespace

std::optional<std::uint64_t> slurm_memory_limit() {
  const std::uint64_t per_cpu = number_in_environment("SLURM_MEM_PER_CPU").value_or(0);
  const std::uint64_t megabytes =
      number_in_environment("SLURM_MEM_PER_NODE")
          .value_or(per_cpu * number_in_environment("SLURM_CPUS_ON_NODE").value_or(0));
  return megabytes > 0 ? std::optional(megabytes << 20) : std::nullopt;
}

MemoryBudget::MemoryBudget(const Call& call)
    : call_(call), limit_(call.memory_limit.value_or(0)), limited_by_("<<memory>> allows") {
  if (call.memory_limit) return;
  const std::uint64_t available = available_bytes();
  const std::uint64_t held = machine_use(private_bytes());
  limit_ = held + (available > 0 ? available : kNoLimit);
  limited_by_ = "the machine has free";
  const auto lower_to = [&](std::uint64_t limit, std::string_view cause) {
    if (limit < limit_) std::tie(limit_, limited_by_) = std::pair(limit, cause);
  };
  if (const std::optional<GroupMemory> group = control_group_memory())
    lower_to(std::min(group->limit, held + group->free), "its control group leaves it");
  lower_to(slurm_memory_limit().value_or(kNoLimit), "Slurm allows");
  // The rest is for the threads' stacks, and for the small things that no ceiling sees in time.
  if (const std::optional<std::uint64_t> left = address_space_left())
    lower_to(held + *left / 8 * 7 * call.cluster.machine_ranks(), "ulimit -v leaves it");
}

std::uint64_t MemoryBudget::machine_use(std::uint64_t own_bytes) const {
  std::uint64_t bytes = own_bytes;
  call_.cluster.sum_on_machine(std::span(&bytes, 1));
  bytes += call_.cluster.window_bytes;
  if (bytes <= limit_) MemoryCeiling::move_to(own_bytes + (limit_ - bytes) / call_.cluster.machine_ranks());
  return bytes;
}

void MemoryBudget::require(double more_bytes, std::string_view purpose) const {
  const std::uint64_t needed = machine_use(own_bytes_with(more_bytes));
  if (needed <= limit_) return;
  const std::string amount = in_bytes(static_cast<double>(needed));
  const std::string limit = in_bytes(static_cast<double>(limit_));
  throw OutOfMemory(fmt::format("not enough memory: with {}, the job needs {} {} on a machine, but {} {}; {}",
                                purpose, amount == limit ? "a little over" : "about", amount, limited_by_,
                                limit, call_.memory_advice()));
}

MemoryCeiling MemoryBudget::ceiling() const {
  return {limit_, [*this] {
            return fmt::format("not enough memory: the job needs more than the {} that {}; {}",
                               in_bytes(static_cast<double>(limit_)), limited_by_, call_.memory_advice());
          }};
}

std::uint64_t MemoryBudget::own_spare() const {
  return (limit_ - std::min(limit_, machine_use(private_bytes()))) / call_.cluster.machine_ranks();
}

unsigned MemoryBudget::threads_that_fit(double bytes_each, double other_bytes) const {
  const double fitting = (static_cast<double>(own_spare()) - other_bytes) / (bytes_each + 1);
  return static_cast<unsigned>(std::clamp<double>(fitting, 1, thread_count()));
}

std::uint64_t MemoryBudget::spare_per_rank() const { return call_.cluster.min_of(own_spare()); }

std::uint64_t MemoryBudget::room_alone() const {
  const std::uint64_t own = private_bytes();
  return limit_ - std::min(limit_, machine_use(own) - own);
}

std::string MemoryBudget::limit_for(double more_bytes) const {
  // Forecasts leave out small things, and a ceiling counts spare room too.
  constexpr std::uint64_t kMegabytesToSpare = 16;
  const std::uint64_t megabytes = call_.cluster.max_of(machine_use(own_bytes_with(1.125 * more_bytes))) >> 20;
  return fmt::format("{} <<memory={}M>>", call_.memory_limit ? "pass" : "use machines that allow",
                     megabytes + kMegabytesToSpare);
}

void work_on_root(const Call& call, const std::function<void()>& work) {
  const MemoryBudget budget(call);
  MemoryCeiling::move_to(budget.room_alone());
  call.cluster.on_root(work);
  budget.require(0, "the graph");
}

}  // namespace tcim
