#include "formats/tables/column_names.hpp"

#include <array>
#include <unordered_map>

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"

namespace tcim {
namespace {

constexpr std::size_t kRoles = static_cast<std::size_t>(Role::Other) + 1;
constexpr std::size_t kLongestName = 40;

// Ranks from here on belong to names that also occur as labels.
constexpr std::size_t kFirstDoubtfulRank = 1000;

// And from here on to names of a relation.
constexpr std::size_t kFirstRelationRank = 2000;

constexpr std::string_view kNumberedStems =
    "node id user vertex v x person character author gene protein name";

class Vocabulary {
 public:
  Vocabulary() {
    add_end(Role::Source, "source src from sender origin", "u i start", "1 a",
            "followee followed following follows leader influencer cited trustee retweeted");
    add_end(Role::Target, "target tgt dst dest destination to receiver recipient", "v j end", "2 b",
            "follower influenced influencee citing truster trustor retweeter");
    add(Role::Probability, "probability prob p");
    add(Role::Weight, "weight weights w value strength count");
    add(Role::Direction, "type direction");
    add(Role::Time, "time timestamp ts unixtime epoch date datetime year createdat");
    add(Role::Index, "unnamed0 index row key networkxkey edgeid id no nr");
    add(Role::Node,
        "seed seeds rival rivals node nodes nodeid label labels name names vertex user userid id ids account "
        "accountid handle username screenname");
    add(Role::Tie,
        "tie tied hastie isedge link linked connected adjacent knows isfriend friends present freq");
    add(Role::Chosen,
        "seed isseed seeded selected select chosen picked include included keep eligible candidate "
        "iscandidate rival isrival");
    add(Role::Other, "rating sign friend person head tail");
  }

  std::optional<std::size_t> rank(Role role, const std::string& name) const {
    const auto& ranks = ranks_[static_cast<std::size_t>(role)];
    const auto found = ranks.find(name);
    if (found == ranks.end()) return std::nullopt;
    return found->second;
  }

 private:
  void add(Role role, std::string_view words, std::string_view suffix = {}, std::size_t first_rank = 0) {
    auto& ranks = ranks_[static_cast<std::size_t>(role)];
    while (!words.empty())
      ranks.emplace(std::string(take_word(words)).append(suffix), first_rank + ranks.size());
  }

  void add_end(Role role, std::string_view words, std::string_view doubtful, std::string_view numbers,
               std::string_view relations) {
    for (const char* suffix : {"", "id", "node", "nodeid", "vertex", "user", "userid", "name", "label"}) {
      add(role, words, suffix);
      add(role, doubtful, suffix, kFirstDoubtfulRank);
      add(role, relations, suffix, kFirstRelationRank);
    }
    while (!numbers.empty()) add(role, kNumberedStems, take_word(numbers), kFirstDoubtfulRank);
  }

  std::array<std::unordered_map<std::string, std::size_t>, kRoles> ranks_;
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

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase_if(plain, [](char c) { return (c & 0x80) == 0 && !is_digit(c) && (c < 'a' || c > 'z'); });
  return plain;
}

std::optional<std::size_t> rank_as(Role role, std::string_view name) {
  static const Vocabulary kVocabulary;
  if (name.size() > kLongestName) return std::nullopt;
  return kVocabulary.rank(role, plain_name(without_type(name)));
}

std::optional<std::size_t> column_for(Role role, std::span<const std::string_view> names) {
  std::optional<std::size_t> best;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const std::optional<std::size_t> rank = rank_as(role, names[column]);
    if (rank && (!best || rank < rank_as(role, names[*best]))) best = column;
  }
  return best;
}

std::optional<std::size_t> find_column(std::string_view wanted, std::span<const std::string_view> names,
                                       std::size_t width) {
  if (const auto number = parse_whole(wanted); number && *number >= 1 && *number <= width) return *number - 1;
  auto found = std::ranges::find(names, wanted);
  if (found == names.end()) found = std::ranges::find(names, plain_name(wanted), plain_name);
  return found != names.end() ? std::optional<std::size_t>(found - names.begin()) : std::nullopt;
}

bool is_column_name(std::string_view name) {
  for (std::size_t role = 0; role < kRoles; ++role) {
    const auto as = static_cast<Role>(role);
    if (as != Role::Tie && as != Role::Chosen && rank_as(as, name)) return true;
  }
  return false;
}

bool names_a_relation(std::string_view name) {
  return rank_as(Role::Source, name) >= kFirstRelationRank ||
         rank_as(Role::Target, name) >= kFirstRelationRank;
}

bool names_both_ends(std::span<const std::string_view> names) {
  const auto has = [&](Role role) {
    const std::optional<std::size_t> column = column_for(role, names);
    return column && (rank_as(role, names[*column]) < kFirstDoubtfulRank || names_a_relation(names[*column]));
  };
  return has(Role::Source) && has(Role::Target);
}

std::optional<std::size_t> rank_as_value(std::string_view name, std::string_view wanted) {
  constexpr std::size_t kRanksPerRole = 100;
  if (!wanted.empty())
    return plain_name(name) == plain_name(wanted) ? std::optional<std::size_t>(0) : std::nullopt;
  if (const std::optional<std::size_t> rank = rank_as(Role::Probability, name)) return rank;
  if (const std::optional<std::size_t> rank = rank_as(Role::Weight, name)) return kRanksPerRole + *rank;
  if (rank_as(Role::Index, name) || rank_as(Role::Time, name)) return std::nullopt;
  return 2 * kRanksPerRole + (has_word(name, "probability prob")  ? 0
                              : has_word(name, "weight strength") ? 1
                                                                  : 2);
}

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
