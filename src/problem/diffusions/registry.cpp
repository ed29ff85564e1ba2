#include "problem/diffusion_model.hpp"

namespace tcim {

const DiffusionModel& independent_cascade();
const DiffusionModel& linear_threshold();

// The switch has no default, so that the compiler reports a missing case.
const DiffusionModel* find_diffusion(Diffusion diffusion) {
  switch (diffusion) {
    case Diffusion::Cascade:
      return &independent_cascade();
    case Diffusion::Threshold:
      return &linear_threshold();
  }
  return nullptr;
}

}  // namespace tcim
