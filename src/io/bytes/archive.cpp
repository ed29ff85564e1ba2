#include "io/bytes/byte_stream.hpp"

#ifdef TCIM_HAS_LIBARCHIVE

#include <archive.h>
#include <archive_entry.h>
#include <fnmatch.h>

#include <clocale>
#include <exception>

namespace tcim {
namespace {

// What KONECT, Network Repository, SuiteSparse, TIM/IMM and desktop systems pack beside a graph.
constexpr std::string_view kSideFiles =
    ".* *readme* licen[sc]e* copying* citation citation.cff changelog* *.md *.htm *.html *.pdf *.png *.jpg "
    "*.bib thumbs.db meta.* ent.* rel.* *.nodes *.node_* *.types nodes.[ct]sv *[-_]nodes.[ct]sv "
    "*_nodename.* *_coord.mtx attribute.txt graph_lt.inf gprops.csv vertices.[ct]sv *nodelist* "
    "*node[-_]list*";

constexpr std::string_view kOfficeParts = "?content_types?.xml _rels/* xl/* docprops/* mimetype";

std::string file_name_of(const std::string& path) { return lower_case(path.substr(path.rfind('/') + 1)); }

bool matches(std::string_view patterns, const std::string& name) {
  while (!patterns.empty()) {
    if (fnmatch(std::string(take_word(patterns)).c_str(), name.c_str(), 0) == 0) return true;
  }
  return false;
}

// Reads forwards only, so that a pipe works too.
class ArchiveSource : public ByteSource {
 public:
  ArchiveSource(std::string_view kind, ByteStream packed, Origin& origin)
      : kind_(kind), file_name_(origin.name), packed_(std::move(packed)), origin_(origin) {
    if (!archive_) throw std::bad_alloc();
    if (enable() != ARCHIVE_OK)
      refuse("{}: this system's libarchive lacks {}; unpack it first", file_name_, kind);
    check(archive_read_open(archive_.get(), this, nullptr, supply, nullptr));
    if (kind != "zip" && kind != "tar") {
      archive_entry* entry = nullptr;
      ended_ = check(archive_read_next_header(archive_.get(), &entry)) == ARCHIVE_EOF;
      return;
    }
    member_ = next_data_member();
    if (!member_)
      refuse("{}: the archive holds no data file; unpack it, and name the file to read", file_name_);
    origin.name += ":" + *member_;
  }

  std::size_t read(std::span<char> room) override {
    if (ended_) return 0;
    const std::size_t bytes = read_member(room);
    if (bytes > 0) return bytes;
    ended_ = true;
    member_ ? finish_archive(*member_) : refuse_trailing_bytes();
    // The outer layers verify their checksums only when they are read to the end.
    while (!packed_.peek().empty()) packed_.consume(packed_.peek().size());
    return 0;
  }

 private:
  void finish_archive(const std::string& member) {
    const auto names_edges = [](const std::string& path) {
      return matches("*edge* *links*", file_name_of(path));
    };
    while (const std::optional<std::string> other = next_data_member()) {
      if (!names_edges(member) || names_edges(*other)) {
        refuse("{}: the archive holds several files, such as {} and {}; unpack it, and name the one to read",
               file_name_, member, *other);
      }
      pass_over(*other);
    }
  }

  // libarchive stops silently at bytes that do not start another stream. Zeros there are only padding.
  void refuse_trailing_bytes() {
    const auto unused = static_cast<std::size_t>(supplied_ - archive_filter_bytes(archive_.get(), -1));
    bool only_zeros = unused <= trailing_zeros_;
    for (std::string_view rest; !(rest = packed_.peek()).empty(); packed_.consume(rest.size())) {
      only_zeros = only_zeros && rest.find_first_not_of('\0') == std::string_view::npos;
    }
    if (!only_zeros) origin_.refuse_damaged(kind_, "what follows a stream is no stream");
  }

  // A warning from a filter means that it would run an outside program.
  int enable() {
    archive* const reader = archive_.get();
    if (kind_ == "zip") return archive_read_support_format_zip_streamable(reader);
    if (kind_ == "tar") return archive_read_support_format_tar(reader);
    archive_read_support_format_raw(reader);
    archive_read_support_format_empty(reader);
    if (kind_ == "bzip2") return archive_read_support_filter_bzip2(reader);
    return kind_ == "xz" ? archive_read_support_filter_xz(reader) : archive_read_support_filter_zstd(reader);
  }

  // No exception may cross libarchive's C frames.
  static la_ssize_t supply(archive*, void* context, const void** block) {
    auto& self = *static_cast<ArchiveSource*>(context);
    try {
      const std::string_view bytes = self.packed_.peek();
      self.packed_.consume(bytes.size());
      const std::size_t zeros = bytes.size() - (bytes.find_last_not_of('\0') + 1);
      self.trailing_zeros_ = zeros + (zeros == bytes.size() ? self.trailing_zeros_ : 0);
      self.supplied_ += static_cast<la_int64_t>(bytes.size());
      *block = bytes.data();
      return static_cast<la_ssize_t>(bytes.size());
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  la_ssize_t check(la_ssize_t status) const {
    if (failure_) std::rethrow_exception(failure_);
    if (status >= 0) return status;
    const char* const cause = archive_error_string(archive_.get());
    const std::string text = lower_case(cause != nullptr ? cause : "");
    if (contains(text, "too much memory") || contains(text, "unsupported zip compression"))
      refuse("{}: libarchive lacks its method, such as Deflate64 or zstd's long mode; unpack it first",
             file_name_);
    origin_.refuse_damaged(kind_, cause != nullptr ? excerpt(trimmed(cause)) : "it ends too soon");
  }

  std::size_t read_member(std::span<char> room) {
    const std::size_t bytes = check(archive_read_data(archive_.get(), room.data(), room.size()));
    unpacked_ += bytes;
    origin_.check_expansion(unpacked_);
    return bytes;
  }

  void pass_over(const std::string& path) {
    std::vector<char> block(std::size_t{64} << 10);
    while (const std::size_t bytes = read_member(block)) {
      const std::string_view text(block.data(), bytes);
      if (file_name_of(path) == "attribute.txt" && text.starts_with("n=")) origin_.attributes = text;
      origin_.report_progress();
    }
  }

  std::optional<std::string> next_data_member() {
    for (archive_entry* entry = nullptr;;) {
      // libarchive spells names in the thread's locale, and gives up on those that it cannot.
      static const locale_t kUtf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
      const locale_t before = uselocale(kUtf8);
      const int status = archive_read_next_header(archive_.get(), &entry);
      const bool has_entry = status == ARCHIVE_OK || status == ARCHIVE_WARN;
      const char* const spelled = has_entry ? archive_entry_pathname(entry) : nullptr;
      uselocale(before);
      // A warning here is about a name that cannot be spelled.
      if (status != ARCHIVE_WARN && check(status) == ARCHIVE_EOF) return std::nullopt;
      std::string path = spelled != nullptr ? printable(spelled) : "member";
      if (matches(kOfficeParts, lower_case(path))) refuse_foreign(file_name_);
      if (archive_entry_is_encrypted(entry) != 0)
        refuse("{}: the archive is encrypted; unpack it with its password first", file_name_);
      if (archive_entry_filetype(entry) == AE_IFREG && !matches(kSideFiles, file_name_of(path))) return path;
      pass_over(path);
    }
  }

  std::string_view kind_;
  std::string file_name_;
  ByteStream packed_;
  Origin& origin_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
  std::exception_ptr failure_;
  std::optional<std::string> member_;
  la_int64_t supplied_ = 0;
  std::size_t trailing_zeros_ = 0;  // of what was supplied
  std::uint64_t unpacked_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> open_archive(std::string_view kind, ByteStream packed, Origin& origin) {
  return std::make_unique<ArchiveSource>(kind, std::move(packed), origin);
}

}  // namespace tcim

#else

std::unique_ptr<tcim::ByteSource> tcim::open_archive(std::string_view kind, ByteStream, Origin& origin) {
  refuse("{}: this build of tcim cannot read {} files; unpack it, or install libarchive", origin.name, kind);
}

#endif
