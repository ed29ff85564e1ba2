#include "formats/seeds/chance_column.hpp"

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/column_kinds.hpp"
#include "formats/tables/column_names.hpp"

namespace tcim {
namespace {

// Such as "0.25", "0,25" or "25%".
std::optional<double> parse_chance(std::string_view field) {
  const bool is_percentage = field.ends_with('%');
  if (is_percentage) field = trimmed(field.substr(0, field.size() - 1));
  const std::optional<double> number =
      parse_real(field, field.find(',') == std::string_view::npos ? '.' : ',');
  return number && is_percentage ? *number / 100 : number;
}

bool is_chance(std::optional<double> number) { return number && *number >= 0 && *number <= 1; }

}  // namespace

std::optional<std::size_t> ChanceColumn::find(std::span<const std::string_view> names) {
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (is_listed(plain_name(names[column]), "probability probabilities prob chance chances")) return column;
  }
  return std::nullopt;
}

void ChanceColumn::warn_of_unnamed(const NodeColumns& columns, std::size_t nodes) {
  for (std::size_t column = 0; column < columns.width; ++column) {
    const auto holds_one = [&](const Fields& row) { return is_chance(parse_chance(row[column])); };
    if (column == nodes || !has_fractions(columns.body, column) ||
        !std::ranges::all_of(columns.body, holds_one))
      continue;
    return columns.input.note(fmt::format(
        "took every node for a certain seed; if column {} holds their chances, name it 'chance' in a header",
        column + 1));
  }
}

void ChanceColumn::add(NodeId node, std::string_view field, std::uint64_t line) {
  const std::optional<double> chance = parse_chance(field);
  if (chance && !is_chance(chance) && !out_of_range_) out_of_range_ = {line, excerpt(field)};
  if (fault_) return;
  std::uint32_t& place = places_from_1_[node];
  if (!chance) {
    fault_ = {line, fmt::format("the chance of '{}' is {}; give a number from 0 to 1", excerpt(labels_[node]),
                                field.empty() ? "missing" : fmt::format("'{}'", excerpt(field)))};
  } else if (place == 0) {
    chances_.push_back(*chance);
    lines_.push_back(line);
    place = static_cast<std::uint32_t>(lines_.size());
  } else if (chances_[place - 1] != *chance) {
    fault_ = {line, fmt::format("'{}' has the chance {} here, and {} on line {}; keep one",
                                excerpt(labels_[node]), *chance, chances_[place - 1], lines_[place - 1])};
  }
}

Buffer<double> ChanceColumn::finish() {
  if (out_of_range_) {
    input_.note(
        fmt::format("took every node for a certain seed, because '{}' on line {} is no chance; if the column "
                    "holds chances, give numbers from 0 to 1, or percentages with %",
                    out_of_range_->text, out_of_range_->line));
    return {};
  }
  if (fault_) input_.refuse_at(fault_->line, "{}", fault_->text);
  return std::move(chances_);
}

}  // namespace tcim
