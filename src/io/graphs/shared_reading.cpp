#include "io/graphs/shared_reading.hpp"

#include "io/bytes/parts.hpp"
#include "io/graphs/readers.hpp"

namespace tcim {
namespace {

constexpr std::size_t kHeadBytes = std::size_t{128} << 10;

// Returns the whole lines among the first kHeadBytes of the input.
std::string head_of(const std::vector<Part>& parts, Origin& origin) {
  TextInput input(open_parts(parts, origin), origin);
  const std::string_view start = input.peek(kHeadBytes).substr(0, kHeadBytes);
  const std::string_view head = start.substr(0, start.rfind('\n') + 1);
  // A lone CR ends a line too, and would spoil the count.
  for (std::size_t place = 0; (place = head.find('\r', place)) != std::string_view::npos;) {
    if (head[++place] != '\n') refuse_to_share();
  }
  if (!input.wrappings().empty() || head.size() < kHeadBytes / 2) refuse_to_share();
  return std::string(head);
}

}  // namespace

bool is_worth_sharing(const std::filesystem::path& file, int ranks) {
  std::error_code ignored;
  if (ranks == 1 || file == "-" || file.extension() == ".inf") return false;
  if (!std::filesystem::is_regular_file(file, ignored)) return parts_in_folder(file).size() > 1;
  return std::filesystem::file_size(file, ignored) > 2 * kHeadBytes * ranks;
}

void read_share(const std::filesystem::path& file, const ReadOptions& options, const Callbacks& callbacks,
                ReadingShare share, GraphBuilder& builder) {
  std::vector<Part> parts = parts_in_folder(file);
  if (!options.encoding.empty()) refuse_to_share();
  const bool is_folder = !parts.empty();
  if (!is_folder) parts = split_at_lines(file, share.ranks);
  const Callbacks silent;
  Origin of_head{silent, file.string()};
  const std::string head = head_of(parts, of_head);
  share.head_lines = std::ranges::count(head, '\n');
  share.bytes = of_head.file_bytes;

  std::vector<Part> own;
  for (std::uint64_t i = 0, before = 0; i < parts.size(); before += parts[i++].size) {
    const std::uint64_t by_size = (before + parts[i].size / 2) * share.ranks / (share.bytes + 1);
    const std::uint64_t reader = !is_folder ? i : i < of_head.parts->size() ? 0 : by_size;
    if (reader == static_cast<std::uint64_t>(share.rank)) own.push_back(parts[i]);
  }
  Origin origin{callbacks, file.string()};
  TextInput input(open_parts(own, origin, {}, share.rank == 0 ? "" : head), origin);
  if ((options.format == "auto" ? detect_format(input) : options.format) != "edge-list") refuse_to_share();
  builder.rename_format("edge-list");
  if (is_folder) builder.describe(counted(parts.size(), "part"));
  read_edge_list(input, options, builder, &share);
}

}  // namespace tcim
