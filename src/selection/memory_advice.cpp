#include "selection/memory_advice.hpp"

#include <cmath>

#include "base/text.hpp"

namespace tcim {

std::string memory_advice_for_tcim(Guarantee guarantee, const std::optional<Bounds>& bounds,
                                   double samples_that_fit) {
  if (samples_that_fit < 1) return "allow each machine more memory";
  if (!bounds)
    return fmt::format("pass <<samples={:.0f}>>, or use more machines", std::floor(samples_that_fit));
  // A larger epsilon makes RefineLB trust its seeds' spread less.
  const double spread = bounds->refined / TcimFormulas(guarantee).refined_bound(0, 1);
  constexpr int kLargestUsefulPercent = 60;
  for (int percent = static_cast<int>(100 * guarantee.epsilon) + 1; percent <= kLargestUsefulPercent;
       ++percent) {
    guarantee.epsilon = percent / 100.0;
    const TcimFormulas formulas(guarantee);
    if (static_cast<double>(formulas.final_samples(formulas.refined_bound(bounds->estimated, spread))) >
        samples_that_fit)
      continue;
    return fmt::format("pass <<epsilon={}>> or <<algorithm=opim>>, or use more machines", guarantee.epsilon);
  }
  return "pass <<algorithm=opim>>, or use more machines";
}

std::string memory_advice_for_opim(std::uint64_t pool_size) {
  if (pool_size == 0) return "allow each machine more memory";
  return fmt::format("pass <<max_samples={}>> to stop at the ratio proved so far, or use more machines",
                     pool_size);
}

}  // namespace tcim
