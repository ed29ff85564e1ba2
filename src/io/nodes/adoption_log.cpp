#include "io/nodes/adoption_log.hpp"

#include <numeric>

#include "base/checksum.hpp"
#include "base/random.hpp"
#include "io/tables/times.hpp"

namespace tcim {
namespace {

enum LogRole { kItem, kUser, kTime };
using LogColumns = std::array<std::size_t, 3>;

constexpr std::array<std::string_view, 3> kLogRoles{"item", "user", "time"};
constexpr std::array<std::string_view, 3> kLogNames{
    "item cascade url hashtag tag product topic meme story post tweet message thread video movie song "
    "article "
    "content app action",
    "user username node account person author customer member voter adopter actor handle screenname uid",
    "time timestamp ts unixtime epoch date datetime createdat at when t day year step"};

// A whole name, such as "user" or "user_id", beats a word of one. Two that are as good leave a doubt.
std::optional<std::size_t> column_named_in(std::string_view words, Names names) {
  const auto distance = [&](std::string_view name) {
    const std::string plain = plain_name(name);
    if (is_listed(plain.ends_with("id") && plain != "uid" ? plain.substr(0, plain.size() - 2) : plain, words))
      return 0;
    return has_word(name, words) ? 1 : 2;
  };
  const auto best = std::ranges::min_element(names, {}, distance);
  if (best == names.end() || distance(*best) == 2 || std::ranges::count(names, distance(*best), distance) > 1)
    return std::nullopt;
  return best - names.begin();
}

std::optional<LogColumns> log_columns_in(const Columns& table, std::span<const std::string> given) {
  LogColumns found{};
  for (const LogRole role : {kItem, kUser, kTime}) {
    const std::optional<std::size_t> column = given.empty()
                                                  ? column_named_in(kLogNames[role], table.names)
                                                  : find_column(given[role], table.names, table.width);
    if (!column || std::count(found.begin(), found.begin() + role, *column) > 0) return std::nullopt;
    found[role] = *column;
  }
  return found;
}

// A row may start with a hashtag, and is then no comment.
bool is_tagged_row(std::string_view line) {
  return line.size() > 1 && line.find_first_of("#%") == 0 && !is_blank(line[1]) && line[1] != line[0] &&
         std::ranges::any_of(kSeparators, [&](char separator) { return Fields(line, separator).size() > 2; });
}

struct LogReader {
  TextInput& input;
  const GraphData& graph;
  Table table{input, detect_separator, is_tagged_row};
  LogColumns columns = {};
  std::size_t body = 0;  // the first row below any header
  std::size_t width = 0;
  AdoptionLog log = {};
  LabelTable items = {};
  LabelTable users = {};
  Buffer<std::optional<NodeId>> nodes = {};  // beside `users`
  std::optional<Time::Kind> kind = {};
  std::uint64_t unknown_rows = 0;
  Fields fields = {};

  void find_columns(std::span<const std::string> given) {
    if (table.size() == 0) refuse("{} is empty; give a table with an item, a user and a time", input.name());
    for (std::size_t row = 0; row < std::min(table.size(), kMostTitleRows + 1); ++row) {
      const Columns below = table.columns(table[row], row + 1);
      const std::optional<LogColumns> found = log_columns_in(below, given);
      if (!found || table[row].size() < 3) continue;
      columns = *found;
      // Columns that are given by number may have no header.
      const std::string_view time = below.name(columns[kTime]);
      body = time.empty() || is_digit(time[0]) || is_number(time) ? row : row + 1;
      width = std::max(below.names.size(), table[row].written());
      return;
    }
    table.columns({}, 0).refuse_doubt(
        given.empty() ? "it is not clear which columns have the item, the user and the time"
                      : "<<log_columns>> does not name three different columns",
        "give <<log_columns>> their names or numbers, in that order, as in <<log_columns=1,2,3>>");
  }

  double time_in(std::string_view cell, std::uint64_t line) {
    const std::optional<Time> time = parse_time(cell, table.separator() == ';' ? ',' : '.');
    if (!time) {
      const std::size_t mark = cell.find_first_not_of("0123456789");
      const bool is_ambiguous = (mark == 1 || mark == 2) && contains("/.-", cell.substr(mark, 1)) &&
                                cell.find_first_not_of("0123456789", mark + 1) - mark <= 3;
      input.refuse_at(
          line, "{}; write times as numbers, or year first, as in 2024-03-09 or 2024-03-09 14:30:00",
          is_ambiguous ? fmt::format("the date '{}' may have its day or its month first", excerpt(cell))
                       : fmt::format("the time '{}' cannot be read", excerpt(cell)));
    }
    if (time->kind != kind.value_or(time->kind)) {
      input.refuse_at(line, "'{}' is {}, unlike the times above it; write all alike", excerpt(cell),
                      std::array{"a number", "a date with no zone", "a date with a zone"}[time->kind]);
    }
    kind = time->kind;
    return time->value;
  }

  void read_row(const Row& row) {
    if (body > 0 && row.text == table.row(body - 1).text) return;  // Joined files repeat their header.
    table.split(row, fields);
    if (fields.size() > width)
      input.refuse_at(row.line, "'{}' has {} fields, not {}; quote what holds the separator",
                      excerpt(row.text), fields.size(), width);
    for (const LogRole role : {kItem, kUser, kTime}) {
      const std::string_view cell = fields[columns[role]];
      if (is_whole_number(cell) || (role == kUser && !graph.labels.all_numbers && !cell.empty() &&
                                    is_missing_marker(cell) && graph.labels.find(cell)))
        continue;
      if (cell.empty() || (is_missing_marker(cell) && !fields.is_quoted(columns[role])))
        input.refuse_at(row.line, "the {} is missing in '{}'; fill it in, or remove the row", kLogRoles[role],
                        excerpt(row.text));
      if (role != kTime && is_digit(cell[0]) && has_lost_digits(cell))
        input.refuse_at(row.line, "ids such as {} have lost digits; export them as text", cell);
    }
    const double time = time_in(fields[columns[kTime]], row.line);
    const std::uint32_t user = users.intern(fields[columns[kUser]]);
    if (user == nodes.size()) nodes.push_back(find_label(graph.labels, users[user]));
    if (const std::optional<NodeId> node = nodes[user]) {
      log.adoptions.push_back({*node, items.intern(fields[columns[kItem]]), time});
    } else {
      ++unknown_rows;
    }
    if (log.adoptions.size() + unknown_rows == kMostNodes)
      input.refuse_at(row.line, "a log may have {} rows at most; keep fewer items",
                      with_commas(kMostNodes - 1));
  }

  void check_users() {
    log.unknown_users = std::ranges::count(nodes, std::optional<NodeId>());
    if (nodes.empty()) refuse("{} has no adoption; give a row with an item, a user and a time", input.name());
    if (unknown_rows == 0) return;
    const auto first =
        static_cast<std::uint32_t>(std::ranges::find(nodes, std::optional<NodeId>()) - nodes.begin());
    const std::string message =
        fmt::format("{}: {} of its {} have a user who is not in the graph, such as '{}'; {}", input.name(),
                    with_commas(unknown_rows), counted(unknown_rows + log.adoptions.size(), "row"),
                    excerpt(users[first]), advice_on_label(graph, users[first]));
    if (unknown_rows > log.adoptions.size()) refuse("{}", message);
    input.origin().callbacks.note(message);
  }

  void put_in_order(std::uint64_t seed) {
    log.items = items.size();
    MemoryCeiling::make_room(std::uint64_t{16} * log.items);
    std::vector<std::pair<std::uint64_t, std::uint32_t>> order(log.items);
    for (std::uint32_t item = 0; item < log.items; ++item)
      order[item] = {random_at(mix64(seed), Checksum().add_array(items[item]).value()), item};
    std::ranges::sort(order, {}, [&](auto entry) { return std::pair(entry.first, items[entry.second]); });
    Buffer<std::uint32_t> numbers(log.items);
    for (std::uint32_t place = 0; place < log.items; ++place) numbers[order[place].second] = place;
    for (Adopted& adoption : log.adoptions) adoption.item = numbers[adoption.item];

    const auto key = [](const Adopted& one) { return std::uint64_t{one.user} << 32 | one.item; };
    std::ranges::sort(log.adoptions, {}, [&](const Adopted& one) { return std::pair(key(one), one.time); });
    const auto repeats = [&](const Adopted& one, const Adopted& other) { return key(one) == key(other); };
    log.adoptions.resize(std::unique(log.adoptions.begin(), log.adoptions.end(), repeats) -
                         log.adoptions.begin());
  }
};

}  // namespace

AdoptionLog read_log(TextInput& input, const GraphData& graph, std::span<const std::string> columns,
                     std::uint64_t seed) {
  LogReader reader{input, graph};
  reader.find_columns(columns);
  reader.table.for_each(reader.body, [&](const Row& row) { reader.read_row(row); });
  reader.check_users();
  reader.put_in_order(seed);
  reader.log.has_dates = reader.kind != Time::Number;
  return std::move(reader.log);
}

}  // namespace tcim
