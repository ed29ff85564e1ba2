#include "api/contenders.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "base/option_words.hpp"
#include "base/text.hpp"

namespace tcim {

void name_after_files(std::span<GivenContender> all) {
  const auto names_for = [](const GivenContender& one) -> std::vector<std::string> {
    if (std::string name = name_of(one.contender); !name.empty()) return {name};
    return {one.file.stem(), one.file.filename(), one.file};
  };
  std::vector<std::vector<std::string>> choices(all.size());
  std::ranges::transform(all, choices.begin(), names_for);
  const auto is_unique = [&](const std::string& name) {
    return std::ranges::count_if(choices,
                                 [&](const auto& own) { return std::ranges::count(own, name) > 0; }) == 1;
  };
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (choices[i].size() == 1) continue;
    const auto unique = std::ranges::find_if(choices[i], is_unique);
    all[i].contender.name =
        unique != choices[i].end() ? *unique : fmt::format("{} ({})", choices[i].back(), i + 1);
  }
}

}  // namespace tcim
