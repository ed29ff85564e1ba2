#include "formats/bytes/foreign_files.hpp"

#include <array>

#include "base/text.hpp"
#include "formats/bytes/words.hpp"

namespace tcim {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kExport = "export the edges as CSV, with the columns source and target";
constexpr std::string_view kDownload = "the download failed, so fetch the raw file again";
constexpr std::string_view kUnpack = "unpack it first";

struct Signature {
  std::string_view start;
  std::string_view what;
  std::string_view remedy = kExport;
};

constexpr std::array kBinaries{
    Signature{"\x89HDF\r\n", "an HDF5 file",
              "that cannot be piped, compressed or read as text, so name the plain file"},
    Signature{"%PDF-", "a PDF document"},
    Signature{"PAR1\x15", "a Parquet file"},
    Signature{"ARROW1\0"sv, "an Arrow file"},
    Signature{"\x93NUMPY", "a NumPy array"},
    Signature{"\x80\x04\x95", "a Python pickle"},
    Signature{"\x80\x05\x95", "a Python pickle"},
    Signature{"MATLAB 5.0 MAT", "a MATLAB file"},
    Signature{"SQLite format 3", "an SQLite database"},
    Signature{"{\\rtf", "a rich-text document", "save it as plain text"},
    Signature{"7z\xBC\xAF", "a 7-Zip archive", kUnpack},
    Signature{"Rar!\x1A", "a RAR archive", kUnpack},
    Signature{"\x04\x22\x4D\x18", "an LZ4 file", kUnpack},
    Signature{"\x1F\x9D", "a .Z file", kUnpack},
    Signature{"PK\x05\x06", "an empty zip archive", kDownload},
};

// In lower case, with white space left out.
constexpr std::array kTexts{
    Signature{"<!doctypehtml", "an HTML page", kDownload},
    Signature{"<html", "an HTML page", kDownload},
    Signature{"<head>", "an HTML page", kDownload},
    Signature{"<body", "an HTML page", kDownload},
    Signature{"<h1>", "an HTML page", kDownload},
    Signature{"404:notfound", "a server's error message", kDownload},
    Signature{"404notfound", "a server's error message", kDownload},
    Signature{"versionhttps://git-lfs", "a Git LFS pointer", "fetch the file itself with git lfs pull"},
    Signature{"{\"", "JSON"},
    Signature{"[{\"", "JSON"},
    Signature{"[[", "a JSON or Python list"},
    Signature{"[(", "a Python list"},
    Signature{"dln=", "a UCINET DL file"},
    Signature{"nodedef>", "a GDF file"},
};

void refuse_listed(std::span<const Signature> signatures, std::string_view name, std::string_view start) {
  for (const Signature& signature : signatures) {
    if (start.starts_with(signature.start))
      refuse("{} looks like {}; {}", name, signature.what, signature.remedy);
  }
}

}  // namespace

void refuse_workbook(std::string_view name) {
  refuse("{} looks like an Excel workbook or another office document; save the sheet as CSV", name);
}

void refuse_known_binary(std::string_view name, std::string_view start) {
  if (start.starts_with("\xD0\xCF\x11\xE0")) refuse_workbook(name);
  if (start.starts_with("PK\x03\x04") && start.substr(0, 128).find(".npy") != std::string_view::npos)
    refuse("{} looks like an .npz file of NumPy or SciPy; load it in Python, or {}", name, kExport);
  const bool has_zeros = start.substr(0, 32).find("\0\0"sv) != std::string_view::npos;
  if (name.ends_with(".inf") && has_zeros && !start.starts_with("\xFF\xFE"))
    refuse(
        "{} looks like a binary graph_ic.inf, which has no fixed layout; name the graph.txt that it was made "
        "from",
        name);
  refuse_listed(kBinaries, name, start);
}

void refuse_known_text(std::string_view name, std::string_view start) {
  const std::string lower = lower_case(trimmed(start.substr(0, 1024)));
  std::string packed;
  for (std::string_view rest = lower; !rest.empty();) packed += take_word(rest);
  refuse_listed(kTexts, name, packed);

  const auto has = [&](std::string_view part) { return lower.find(part) != std::string::npos; };
  if (packed.starts_with("<?xml") || packed.starts_with("<!--")) {
    if (has("<html") || has("<error")) refuse("{} looks like an HTML or XML error page; {}", name, kDownload);
    refuse("{} looks like XML that is neither GraphML nor GEXF; export it as one of those", name);
  }
  if (packed.starts_with('{') && (has(": [") || has(": {")))
    refuse("{} looks like a Python dictionary; {}", name, kExport);
  if (lower_case(name).ends_with(".lgl") && lower.starts_with("# "))
    refuse("{} looks like an LGL file; {}", name, kExport);
  std::string_view words = lower;
  if (is_listed(take_word(words), "digraph digraph{ graph graph{ strict /*") && has("{") &&
      (has("->") || has("--"))) {
    refuse("{} looks like a Graphviz DOT file; {}", name, kExport);
  }
  if (lower.starts_with("p sp ") || lower.starts_with("p edge ") || has("\np sp ") || has("\np edge ")) {
    refuse("{} looks like a DIMACS file; keep its edge lines alone, and pass <<columns=2,3>>", name);
  }
}

}  // namespace tcim
