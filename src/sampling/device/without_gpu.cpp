// Stands in for search.cu where there is no nvcc.
#include "sampling/device/card.hpp"

namespace tcim {

std::unique_ptr<Card> open_card(int /*machine_rank*/, int /*machine_ranks*/) {
  throw CardError("this tcim was built without CUDA");
}

double seconds_to_open_card() { return HUGE_VAL; }

std::string gpu_build() { return "no CUDA"; }

}  // namespace tcim
