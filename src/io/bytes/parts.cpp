#include <fstream>

#include "io/bytes/text_input.hpp"

namespace tcim {
namespace {

// Spark's part files are named like part-00012, and Hive's like 000012_0.
bool names_a_part(const std::string& name) {
  const bool is_hives = name.size() > 7 && name[6] == '_' && name.find_first_not_of("0123456789") == 6;
  return name.starts_with("part-") || is_hives;
}

class PartsSource : public ByteSource {
 public:
  PartsSource(std::vector<FilePart> parts, Origin& origin, std::string encoding, std::string start)
      : parts_(std::move(parts)),
        origin_(origin),
        encoding_(std::move(encoding)),
        start_(std::move(start)),
        callbacks_(origin.callbacks) {
    callbacks_.progress = [](const Progress&) {};
    for (const FilePart& part : parts_) origin.file_bytes += part.size;
  }

  std::size_t read(std::span<char> room) override {
    if (!start_.empty()) {
      const std::size_t size = start_.copy(room.data(), room.size());
      start_.erase(0, size);
      return size;
    }
    for (;; open_next()) {
      if (const std::size_t size = read_from_part(room); size > 0) return size;
      if (next_ == parts_.size()) return 0;
    }
  }

 private:
  void open_next() {
    const FilePart& part = parts_[next_++];
    byte_range_.reset();
    text_.reset();
    bytes_before_ = origin_.bytes_read;
    own_ = std::make_unique<Origin>(Origin{callbacks_, part.file.string(), encoding_});
    if (part.first_byte) {
      byte_range_ = open_file(part.file, *own_, IndexRange{*part.first_byte, *part.first_byte + part.size});
    } else {
      origin_.parts->push_back({own_->name, lines_});
      text_ = std::make_unique<TextInput>(open_file(part.file, *own_), *own_);
    }
  }

  std::size_t read_from_part(std::span<char> room) {
    if (own_) origin_.bytes_read = bytes_before_ + own_->bytes_read;
    if (!text_) return byte_range_ ? byte_range_->read(room) : 0;
    std::string_view text = text_->peek(1).substr(0, room.size());
    text_->skip(text.size(), 0);
    if (text.empty() && !ends_a_line_) text = "\n";
    if (!text.empty()) ends_a_line_ = text.back() == '\n';
    lines_ += std::ranges::count(text, '\n');
    return text.copy(room.data(), room.size());
  }

  std::vector<FilePart> parts_;
  Origin& origin_;
  std::string encoding_;
  std::string start_;
  Callbacks callbacks_;
  std::size_t next_ = 0;
  std::unique_ptr<Origin> own_;  // of the part that is open
  std::unique_ptr<ByteSource> byte_range_;
  std::unique_ptr<TextInput> text_;
  std::uint64_t bytes_before_ = 0;
  std::uint64_t lines_ = 0;
  bool ends_a_line_ = true;
};

// A subfolder such as day=3 is a partition of the table. `fault` says why some parts may be missing.
void list_parts(const std::filesystem::path& folder, std::vector<FilePart>& parts, std::string& fault) {
  std::error_code failure;
  for (std::filesystem::directory_iterator entry(folder, failure), end; entry != end;
       entry.increment(failure)) {
    const std::string name = entry->path().filename();
    const bool is_partition = contains(name, "=");
    std::error_code ignored;
    if (name == "_temporary" || name.ends_with("._COPYING_")) {
      fault = fmt::format("an unfinished job left {}; finish it, or remove that", name);
    } else if (name[0] == '.' || (name[0] == '_' && !is_partition) || name.ends_with(".crc") ||
               name.ends_with(".h5") || lower_case(name).starts_with("readme")) {
      continue;
    } else if (!entry->is_directory(ignored)) {
      parts.push_back({entry->path(), entry->is_regular_file(ignored) ? entry->file_size(ignored) : 0});
    } else if (is_partition &&
               std::count(folder.begin(), folder.end(), name) == 0) {  // A link may lead back up.
      list_parts(entry->path(), parts, fault);
    } else {
      fault = fmt::format("{} is no partition such as day=3; move it out, or name it so", name);
    }
  }
  if (failure) fault = fmt::format("{} cannot be read: {}", folder.string(), failure.message());
}

}  // namespace

std::vector<FilePart> parts_in_folder(const std::filesystem::path& folder) {
  std::vector<FilePart> parts;
  std::string fault;
  list_parts(folder, parts, fault);
  if (std::ranges::none_of(parts, [](const FilePart& part) { return names_a_part(part.file.filename()); }))
    return {};
  if (!fault.empty()) refuse("{}: some edges may be missing, because {}", folder.string(), fault);
  std::ranges::sort(parts, {}, &FilePart::file);
  return parts;
}

std::vector<FilePart> split_at_lines(const std::filesystem::path& file, std::uint64_t count) {
  std::ifstream text(file, std::ios::binary);
  std::error_code failure;
  const std::uint64_t size = std::filesystem::file_size(file, failure);
  if (failure) refuse("cannot read {}: {}", file.string(), failure.message());
  std::vector<FilePart> parts;
  for (std::uint64_t first = 0; parts.size() < count; first += parts.back().size) {
    const std::uint64_t wanted = std::max(first, IndexRange{0, size}.part(parts.size(), count).end);
    text.seekg(static_cast<std::streamoff>(wanted)).ignore(PTRDIFF_MAX, '\n');
    parts.push_back({file, (text.good() ? static_cast<std::uint64_t>(text.tellg()) : size) - first, first});
  }
  return parts;
}

std::unique_ptr<ByteSource> open_parts(std::vector<FilePart> parts, Origin& origin, std::string encoding,
                                       std::string start) {
  return std::make_unique<PartsSource>(std::move(parts), origin, std::move(encoding), std::move(start));
}

}  // namespace tcim
