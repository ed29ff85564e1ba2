#include <map>

#include "io/tables/columns.hpp"

namespace tcim {
namespace {

constexpr std::size_t kLongestName = 60;

struct Vocabulary {
  Vocabulary() {
    add_end(Role::Source, "source src from sender origin", "u i start", "1 a",
            "followee followed following follows leader influencer cited trustee retweeted");
    add_end(Role::Target, "target tgt dst dest destination to receiver recipient", "v j end", "2 b",
            "follower influenced influencee citing truster trustor retweeter");
    add(Role::Probability, "probability prob p chance");
    loose[Role::Probability] = "probability probabilities prob probs proba chance chances";
    add(Role::Weight, "weight weights w value strength count");
    loose[Role::Weight] = "weight strength";
    add(Role::Direction, "type direction");
    add(Role::Time, "time timestamp ts unixtime epoch date datetime year createdat");
    loose[Role::Time] = "date timestamp";
    add(Role::Index, "unnamed0 index idx row rank position key networkxkey edgeid id suid no nr");
    add(Role::Node,
        "seed seeds rival rivals node nodes nodeid vertex user userid account accountid handle username "
        "screenname");
    add(Role::Node, "label labels name names id ids", Naming::Weak);
    add(Role::Tie,
        "tie tied hastie isedge link linked connected adjacent knows isfriend friends present freq");
    add(Role::Other,
        "rating sign friend friendid person ego alter parent child head tail relation column1 column2");
  }

  void add(Role role, std::string_view words, Naming naming = Naming::Plain, std::string_view suffix = {}) {
    while (!words.empty())
      ranks.insert({{role, std::string(take_word(words)).append(suffix)}, {naming, ranks.size()}});
  }

  void add_end(Role role, std::string_view words, std::string_view weak, std::string_view numbers,
               std::string_view relations) {
    while (!numbers.empty())
      add(role, "node id user vertex v x person character author gene protein name", Naming::Weak,
          take_word(numbers));
    for (const char* suffix : {"", "id", "node", "nodeid", "vertex", "user", "userid", "name", "label"}) {
      add(role, words, Naming::Plain, suffix);
      add(role, weak, Naming::Weak, suffix);
      add(role, relations, Naming::Relation, suffix);
    }
    loose[role] = fmt::format("{} {}", words, relations);
  }

  std::map<std::pair<Role, std::string>, std::pair<Naming, std::size_t>> ranks;
  std::map<Role, std::string> loose;
};

// Neo4j writes "weight:float" and "person:START_ID(People)".
std::string_view without_type(std::string_view name) {
  const std::size_t colon = name.find(':');
  if (colon == std::string_view::npos) return name;
  const std::string_view type = name.substr(colon + 1, name.find('(', colon) - colon - 1);
  if (is_listed(plain_name(type), "startid endid")) return type;
  return is_listed(plain_name(type), "int long float double boolean string") ? name.substr(0, colon) : name;
}

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase_if(plain, [](char c) { return (c & 0x80) == 0 && !is_digit(c) && (c < 'a' || c > 'z'); });
  return plain;
}

bool has_word(std::string_view name, std::string_view list) {
  std::string words;
  for (std::size_t i = 0; i < name.size() && i < kLongestName; ++i) {
    if (i > 0 && name[i] >= 'A' && name[i] <= 'Z' && name[i - 1] >= 'a') words += ' ';
    words += plain_name(name.substr(i, 1)).empty() ? " " : lower_case(name.substr(i, 1));
  }
  for (std::string_view rest = words, word; !(word = take_word(rest)).empty();) {
    if (is_listed(word, list)) return true;
  }
  return false;
}

std::pair<Naming, std::size_t> rank_as(Role role, std::string_view name) {
  static const Vocabulary kVocabulary;
  if (name.size() > kLongestName) return {Naming::None, 0};
  const auto found = kVocabulary.ranks.find({role, plain_name(without_type(name))});
  if (found != kVocabulary.ranks.end()) return found->second;
  const auto words = kVocabulary.loose.find(role);
  return {words != kVocabulary.loose.end() && has_word(name, words->second) ? Naming::Loose : Naming::None,
          0};
}

std::optional<std::size_t> column_for(Role role, Names names, Naming least) {
  const auto rank = [&](std::string_view name) { return rank_as(role, name); };
  const auto best = std::ranges::min_element(names, {}, rank);
  if (best == names.end() || rank(*best).first > least) return std::nullopt;
  if (rank(*best).first == Naming::Loose && std::ranges::count(names, rank(*best), rank) > 1)
    return std::nullopt;
  return best - names.begin();
}

std::optional<std::size_t> find_column(std::string_view wanted, Names names, std::size_t width) {
  if (const auto number = parse_whole(wanted); number && *number >= 1 && *number <= width) return *number - 1;
  auto found = std::ranges::find(names, wanted);
  if (found == names.end()) found = std::ranges::find(names, plain_name(wanted), plain_name);
  return found != names.end() ? std::optional<std::size_t>(found - names.begin()) : std::nullopt;
}

bool is_column_name(std::string_view name) {
  for (int role = 0; role <= static_cast<int>(Role::Other); ++role) {
    if (Role{role} != Role::Tie && names_a(Role{role}, name, Naming::Weak)) return true;
  }
  return false;
}

bool names_both_ends(Names names, Naming least) {
  const auto source = column_for(Role::Source, names, least);
  const auto target = column_for(Role::Target, names, least);
  return source && target && source != target;
}

std::optional<std::size_t> choose_value(std::span<const Numbers> candidates, const ReadOptions& options,
                                        const Columns& table,
                                        const std::function<std::string(std::size_t)>& columns_for) {
  // A probability beats a weight, a weight a count, and those any other name.
  const auto tier_of = [](std::string_view name) {
    if (names_a(Role::Probability, name)) return 0;
    if (names_a(Role::Weight, name)) return is_listed(plain_name(name), "value count") ? 2 : 1;
    return names_a(Role::Index, name) || names_a(Role::Time, name) || has_word(name, "id") ? 4 : 3;
  };
  int tier = 3;
  for (const Numbers& numbers : candidates) tier = std::min(tier, tier_of(numbers.name));
  const bool is_asked = is_listed(options.probability, "column normalized");
  std::vector<std::size_t> best;
  std::vector<std::size_t> fitting;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    const Numbers& numbers = candidates[i];
    if (tier_of(numbers.name) != tier) continue;
    best.push_back(i);
    const bool fits = options.probability == "normalized" || tier == 0 ||
                      (is_asked ? !numbers.has_outlier : numbers.has_fraction);
    if (fits) fitting.push_back(i);
  }
  if (best.empty()) return std::nullopt;
  if (fitting.empty() || !(is_asked || options.probability == "auto")) return best[0];
  if (fitting.size() == 1 && (is_asked || tier < 3)) return fitting[0];

  std::vector<std::string> readings;
  if (best.size() == 1 && !candidates[best[0]].has_outlier) readings.emplace_back("<<probability=column>>");
  if (best.size() == 1) readings.emplace_back("<<probability=normalized>>");
  for (const std::size_t i : best.size() > 1 ? fitting : std::vector<std::size_t>()) {
    const bool is_mixed = !is_asked && candidates[i].has_outlier;
    readings.push_back(
        fmt::format("<<columns={}>>{}", columns_for(i), is_mixed ? " <<probability=normalized>>" : ""));
  }
  const std::string_view name = candidates[fitting[0]].name;
  table.refuse_doubt(
      fitting.size() > 1 ? "several columns could hold the edges' probabilities or weights"
                         : fmt::format("the fractions in {} may or may not be probabilities",
                                       name.empty() ? "a further column" : "'" + excerpt(name) + "'"),
      fmt::format("pass {} to use them, or <<probability=weighted-cascade>> to leave them unused",
                  fmt::join(readings, " or ")));
}

}  // namespace tcim
