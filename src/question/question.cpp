#include "question/question.hpp"

#include "base/checksum.hpp"

namespace tcim {

std::uint64_t QuestionIdentity::fingerprint() const {
  if (rival_seeds == 0) return 0;
  return Checksum().add_number(rival_checksum).add_number(rival_seeds).add_array(model).value();
}

Question::Question(NodeSet rival_seeds, const TieRule& tie_rule)
    : rival(std::move(rival_seeds)),
      rule(tie_rule),
      identity{Checksum().add_array(rival.members()).value(), rival.size(), rule.name()} {}

}  // namespace tcim
