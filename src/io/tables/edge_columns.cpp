#include "io/tables/columns.hpp"

namespace tcim {
namespace {

// What two columns show of being the ends.
struct Pair {
  Pair(Rows rows, std::size_t first, std::size_t second) : source(first), target(second) {
    const std::array labels{labels_in(rows, first), labels_in(rows, second)};
    const auto digits = [&](int end) {
      return labels[end].empty() ? 0 : std::ranges::max(labels[end], {}, &std::string_view::size).size();
    };
    shared = count_shared(rows, first, second);
    std::tie(fewer, more) = std::minmax({labels[0].size(), labels[1].size()});
    is_text = fewer > 0 && !has_numbers(rows, first) && !has_numbers(rows, second);
    is_one_kind =
        is_text || (has_numbers(rows, first) && has_numbers(rows, second) && digits(0) == digits(1));
    has_no_repeats = 10 * more > 9 * rows.size();
    shares = shared > 0 && 10 * shared >= labels[0].size();
  }

  double overlap() const { return static_cast<double>(shared) / static_cast<double>(fewer + more - shared); }

  // Whether these could be the ends as well as the `first` two columns. With no header, a third column of
  // numbers is a weight by custom, so it takes more to show that it is not.
  bool rivals(const Pair& first, bool has_header) const {
    const bool is_even = 2 * fewer >= more;
    if (!first.shares) {
      if (shares && is_text) return true;
      return is_even && (shares || (is_one_kind && (!first.is_one_kind || is_text || has_header)));
    }
    if (is_text) return shares && (!first.is_text || 2 * fewer >= first.fewer);
    if (has_header)
      return !first.is_text && shares && is_even &&
             (2 * fewer >= first.fewer || overlap() >= first.overlap() || first.has_no_repeats);
    return is_even && shared >= 5 && overlap() > (shared >= 10 && overlap() > 0.8 ? 1 : 2) * first.overlap();
  }

  std::size_t source, target, shared, fewer = 0, more = 0;
  bool is_text, is_one_kind, shares, has_no_repeats;
};

struct EndFinder {
  const Columns& table;
  const ReadOptions& options;
  const Rows body = table.body;
  // The numbers that pandas gives to columns say nothing.
  const bool has_header =
      !std::ranges::all_of(table.names, [](auto name) { return name.empty() || parse_whole(name); });
  EdgeColumns found = {};

  EdgeColumns find() {
    found.in_attributes = table.width == 3 && !body.empty() && is_attribute_list(body[0][2]);
    found.direction = column_for(Role::Direction, table.names);
    if (reads_lengths(options))
      found.length = found.in_attributes ? 2 : table.called(options.lengths, "lengths");
    find_ends();
    if (options.columns.size() != 2) found.in_attributes ? find_attribute() : find_value();
    const std::set used{found.source, found.target, found.value.value_or(-1),
                        found.in_attributes ? -2 : found.length.value_or(-2)};
    if (used.size() < 4)
      table.refuse_doubt("one column would serve twice", "correct <<columns>> or <<lengths>>");
    for (const Fields& row : body) {
      for (const std::optional<std::size_t> column : {found.value, found.length}) {
        if (column && found.decimal_mark == 0) found.decimal_mark = decimal_mark_of(row[*column]).value_or(0);
      }
    }
    found.skips_zeros = names_a_weight(found.value_name);
    return found;
  }

  std::optional<std::size_t> given(std::size_t role) const {
    const bool is_given = role < options.columns.size() && !options.columns[role].empty();
    return is_given ? std::optional(table.called(options.columns[role], "columns")) : std::nullopt;
  }

  bool is_time(std::size_t column) const {
    return names_a(Role::Time, table.name(column)) || has_only(body, column, is_date);
  }

  // Ids can look like Unix times too, but then recur in another column.
  bool has_unix_times(std::size_t column) const {
    for (std::size_t other = 0; other < 3; ++other) {
      if (other != column && count_shared(body, column, other) > 0) return false;
    }
    return has_only(body, column, is_unix_time) && labels_in(body, column).size() > (body.size() > 1 ? 1 : 0);
  }

  // Numbers that count the rows are nodes if most of another column's labels are among them.
  bool is_index(std::size_t column) const {
    if (table.names.empty())
      return column == 0 && has_row_numbers(body) && has_text(body, 1) && has_text(body, 2);
    const std::string name = plain_name(table.name(column));
    return (column == 0 && name.empty() && table.name(0).empty()) || name.starts_with("unnamed") ||
           (names_a(Role::Index, name) && table.width > 2 && has_row_numbers(body, column) &&
            !names_a_value(table.name(2)) && 2 * count_shared(body, column, column + 1) <= body.size());
  }

  bool may_be_an_end(std::size_t column) const {
    const std::string_view name = table.name(column);
    const auto is_flag = [](std::string_view cell) { return truth_of(cell) && !is_number(cell); };
    if (is_index(column) || is_time(column) ||
        (names_a_value(name) && (table.width > 2 || name.size() > 1)) || column == found.direction ||
        column == found.length)
      return false;
    return table.width == 2 || body.empty() ||
           !(labels_in(body, column).empty() || has_only(body, column, is_flag) || is_tie(column) ||
             (column == 2 && found.in_attributes));
  }

  // Fractions and Unix times are passed over only if that leaves two columns of one kind.
  std::vector<std::size_t> candidates() const {
    constexpr std::size_t kMost = 12;
    std::vector<std::size_t> all;
    for (std::size_t column = 0; column < table.width && all.size() < kMost; ++column) {
      if (may_be_an_end(column)) all.push_back(column);
    }
    // The second column may name a relation, as in "ash likes oak".
    const auto shares_with_second = [&](std::size_t column) { return count_shared(body, 1, column) > 0; };
    if (all.size() > 2 && all[2] == 2 && has_text(body, 1) && count_shared(body, 0, 2) > 0 &&
        std::ranges::none_of(all, shares_with_second) &&
        labels_in(body, 1).size() <= labels_in(body, 2).size())
      std::erase(all, 1);
    std::vector<std::size_t> likely = all;
    std::erase_if(likely, [&](std::size_t column) {
      return !names_a(Role::Node, table.name(column)) &&
             (has_unix_times(column) || (has_numbers(body, column) && !has_only(body, column, is_id)));
    });
    if (likely.size() < 2) return all;
    const Pair pair(body, likely[0], likely[1]);
    return pair.shares || pair.is_one_kind || likely[1] == all[1] || has_header ? likely : all;
  }

  void find_ends() {
    std::vector<std::string_view> names(table.names.size());
    for (std::size_t column = 0; column < names.size(); ++column) {
      const bool is_plain = names_a(Role::Source, table.name(column), Naming::Plain) ||
                            names_a(Role::Target, table.name(column), Naming::Plain);
      if (is_plain || may_be_an_end(column)) names[column] = table.name(column);
    }
    std::array named{column_for(Role::Source, names), column_for(Role::Target, names)};
    for (const int end : {0, 1}) {
      if (given(end)) named[end] = given(end);
      if (given(end) && !given(1 - end) && named[0] == named[1]) named[1 - end].reset();
    }
    const bool is_sure = given(0) || given(1) || names_both_ends(names, Naming::Weak);
    bool has_both = named[0] && named[1] && (named[0] != named[1] || given(0));
    std::vector<std::size_t> ends = candidates();
    if (has_both && !(given(0) && given(1)) && ends.size() > 2 &&
        !(named[0] < ends[2] && named[1] < ends[2])) {
      // Later columns so named may describe the first two: "source" as provenance, or "from,to" as years.
      const Pair first(body, ends[0], ends[1]);
      const Pair pair(body, named[0].value_or(0), named[1].value_or(0));
      const auto has_years = [&](std::size_t column) {
        return has_only(body, column,
                        [](auto cell) { return cell.size() == 4 && cell >= "1800" && cell < "2100"; });
      };
      const bool takes_first = first.shares && first.is_text && !pair.is_text && !is_sure;
      const bool is_odd = first.is_text && pair.shared == 0 && std::min(pair.source, pair.target) <= ends[1];
      if (takes_first) std::tie(named, has_both) = std::pair(decltype(named)(), false);
      if (is_sure && !(first.shares && (is_odd || (has_years(pair.source) && has_years(pair.target)))))
        ends.clear();
    } else if (has_both && is_sure) {
      ends.clear();
    }
    for (const int end : {1, 0}) {
      if (!named[end] || !(has_both || given(end))) continue;
      if (named[0] != named[1]) std::erase(ends, *named[end]);
      ends.insert(ends.begin(), *named[end]);
    }
    if (ends.size() < 2)
      table.refuse_doubt("no two columns can be the edges' ends", "pick them with <<columns>>");
    // Alone, the "v" of "v,w" says nothing about the direction.
    const auto take = [&](std::size_t one, std::size_t other) {
      const auto is_end = [&](std::size_t column, int end) {
        return column == named[end] && (has_both || given(end) || table.name(column).size() > 1);
      };
      const bool is_turned = is_end(one, 1) || is_end(other, 0);
      std::tie(found.source, found.target) = is_turned ? std::pair(other, one) : std::pair(one, other);
    };
    std::vector<Pair> pairs;
    for (std::size_t second = 1; second < ends.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first)
        pairs.emplace_back(body, ends[first], ends[second]);
    }
    const auto is_rival = [&](const Pair& pair) {
      return &pair != pairs.data() && pair.rivals(pairs[0], has_header);
    };
    if (std::ranges::none_of(pairs, is_rival)) return take(ends[0], ends[1]);

    constexpr std::size_t kMostOffered = 10;
    std::ranges::stable_sort(pairs, std::greater(), [](const Pair& pair) {
      return std::tuple(pair.shares && pair.is_text, pair.overlap(), pair.is_one_kind);
    });
    std::vector<std::string> readings;
    for (const Pair& pair : std::span(pairs).first(std::min(pairs.size(), kMostOffered))) {
      take(pair.source, pair.target);
      found.value = usual_value();
      readings.push_back(fmt::format("<<columns={}>>", spell_columns(table, found)));
    }
    table.refuse_doubt("several pairs of columns could be the edges' ends",
                       fmt::format("pass {}; or <<format=adjacency-list>> if a row lists a node's neighbours",
                                   fmt::join(readings, " or ")));
  }

  // Surveys and R's tables have a row for every pair, and a column that says whether it is an edge.
  bool is_tie(std::size_t column) const {
    return names_a(Role::Tie, table.name(column)) &&
           (plain_name(table.name(column)) == "freq" ? has_numbers(body, column)
                                                     : has_only(body, column, truth_of));
  }

  // With no header, the weights follow the ends, unless those are times or words.
  std::optional<std::size_t> usual_value() const {
    if (has_header) {
      const std::optional<std::size_t> column = column_for(Role::Probability, table.names);
      return column ? column : column_for(Role::Weight, table.names);
    }
    std::size_t next = std::max(found.source, found.target) + 1;
    if (next == found.length) ++next;
    const auto starts_as_number = [](std::string_view cell) { return is_number(cell) || is_digit(cell[0]); };
    const bool is_time_like = options.probability != "column" && (is_time(next) || has_unix_times(next));
    const bool has_some = std::ranges::any_of(body, [&](const Fields& row) { return is_number(row[next]); });
    return !is_time_like && (has_some || has_only(body, next, starts_as_number)) ? std::optional(next)
                                                                                 : std::nullopt;
  }

  void find_value() {
    found.value = given(2) ? given(2) : has_header ? std::nullopt : usual_value();
    std::vector<Numbers> candidates;
    std::vector<std::size_t> places;
    for (std::size_t column = 0; column < table.width && !found.value; ++column) {
      if (column == found.source || column == found.target || column == found.length || is_index(column))
        continue;
      if (!found.tie && is_tie(column)) found.tie = column;
      std::optional<Numbers> numbers = table.numbers(column);
      if (names_a_value(table.name(column))) numbers = numbers.value_or(Numbers{table.name(column)});
      if (!numbers || (!names_a_value(numbers->name) && has_unix_times(column))) continue;
      if (column == found.tie && options.probability == "auto" && !numbers->has_fraction) continue;
      if (column == found.tie) numbers->name = "count";
      candidates.push_back(*numbers);
      places.push_back(column);
    }
    const auto columns_for = [&](std::size_t i) {
      return fmt::format("{},{},{}", table.spelled(found.source), table.spelled(found.target),
                         table.spelled(places[i]));
    };
    if (const auto chosen = choose_value(candidates, options, table, columns_for))
      found.value = places[*chosen];
    if (found.value) found.value_name = table.name(*found.value);
  }

  void find_attribute() {
    std::vector<Numbers> candidates;
    for (const Fields& row : body) {
      for (const auto [name, value] : numeric_attributes(row[2])) {
        if (names_the_length(name, options) || candidates.size() == 100) continue;
        const auto known = std::ranges::find(candidates, name, &Numbers::name);
        (known != candidates.end() ? *known : candidates.emplace_back(Numbers{name})).add(value);
      }
    }
    found.value = 2;
    found.value_name =
        options.columns.size() > 2 && !parse_whole(options.columns[2]) ? options.columns[2] : "";
    const auto columns_for = [&](std::size_t i) { return "1,2," + excerpt(candidates[i].name); };
    if (!found.value_name.empty()) return;
    const std::optional<std::size_t> chosen = choose_value(candidates, options, table, columns_for);
    found.value_name = chosen ? candidates[*chosen].name : "weight";
    if (names_the_length(found.value_name, options)) found.value.reset();
  }
};

}  // namespace

EdgeColumns find_edge_columns(const Columns& table, const ReadOptions& options) {
  return EndFinder{table, options}.find();
}

std::string spell_columns(const Columns& table, const EdgeColumns& found) {
  const std::optional<Numbers> numbers = found.value ? table.numbers(*found.value) : std::nullopt;
  const bool counts = numbers && (numbers->has_fraction || names_a(Role::Probability, numbers->name));
  return fmt::format("{},{}{}", table.spelled(found.source), table.spelled(found.target),
                     counts ? "," + table.spelled(found.value.value_or(0)) : "");
}

bool may_be_a_list(std::string_view label, const std::function<bool(std::string_view)>& is_node) {
  return !whole_from_decimal(label) && std::ranges::any_of(std::string_view(";,|"), [&](char mark) {
    const Fields parts(label, mark);
    return parts.size() > 1 && std::ranges::all_of(parts, is_node);
  });
}

}  // namespace tcim
