#include "formats/tables/value_choice.hpp"

#include "formats/bytes/words.hpp"
#include "formats/tables/column_names.hpp"

namespace tcim {

bool ValueChoice::offer(std::string_view name) {
  constexpr std::size_t kMostKept = 4;
  if (best() == name) return true;
  const std::optional<std::size_t> rank = rank_as_value(name, wanted_);
  if (!rank) return false;
  leaders_.emplace(*rank, name);
  if (leaders_.size() > kMostKept) leaders_.erase(std::prev(leaders_.end()));
  return best() == name;
}

std::optional<std::string_view> ValueChoice::best() const {
  if (leaders_.empty()) return std::nullopt;
  return leaders_.begin()->second;
}

void ValueChoice::say_guess(const TextInput& input, std::string_view ends) const {
  if (leaders_.size() < 2) return;
  std::string guess =
      fmt::format("took the values from '{}', and passed over", excerpt(leaders_.begin()->second));
  for (auto other = std::next(leaders_.begin()); other != leaders_.end(); ++other) {
    guess += fmt::format(" '{}',", excerpt(other->second));
  }
  guess.pop_back();
  input.say_guess(guess, fmt::format("<<columns={},NAME>>", ends));
}

}  // namespace tcim
