// The campaign-oblivious independent cascade: we win every tie.
#include "problem/models/built_in.hpp"

namespace tcim {
namespace {

class CoicmRule : public TieRule {
  std::string name() const override { return "coicm"; }
  TieDetail detail() const override { return TieDetail::None; }
  bool is_thread_safe() const override { return true; }
  double score(const Tie&, std::span<const std::uint8_t>) const override { return 1; }
};

}  // namespace

std::shared_ptr<const TieRule> make_coicm_rule() { return std::make_shared<CoicmRule>(); }

}  // namespace tcim
