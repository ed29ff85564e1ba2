#include <cmath>

#include "io/hdf5/graph_file.hpp"

namespace tcim {
namespace {

using Dataset = Hdf5Reader::Dataset;

constexpr std::uint64_t kEdgesPerPiece = 1 << 16;

// A piece of one column of node ids, of any numeric type.
class IdColumn {
 public:
  IdColumn(const Hdf5Reader& file, const std::string& file_name, const char* name)
      : file_(file), file_name_(file_name), name_(name), dataset_(file.describe(name)) {}

  void read(std::uint64_t first, std::size_t count) {
    ids_.resize(count);
    if (dataset_.kind == Dataset::Unsigned) return file_.read(name_, first, std::span(ids_));
    const std::span signed_ids(reinterpret_cast<std::int64_t*>(ids_.data()), count);
    if (dataset_.kind == Dataset::Signed) return file_.read(name_, first, signed_ids);

    // Past this, a float of the stored width may have rounded two ids into one.
    const double exact_up_to = dataset_.element_bytes >= 8   ? 0x1p53
                               : dataset_.element_bytes >= 4 ? 0x1p24
                                                             : 0x1p11;
    std::vector<double> reals(count);
    file_.read(name_, first, std::span(reals));
    for (std::size_t i = 0; i < count; ++i) {
      if (!(std::abs(reals[i]) < exact_up_to) || reals[i] != std::floor(reals[i])) {
        refuse(
            "{}: {}[{}] is {}, which is not a whole number that its type holds exactly; store node ids as "
            "integers",
            file_name_, name_, first + i, reals[i]);
      }
      signed_ids[i] = static_cast<std::int64_t>(reals[i]);
    }
  }

  bool is_negative(std::size_t i) const { return dataset_.kind != Dataset::Unsigned && ids_[i] >> 63 != 0; }
  std::uint64_t number(std::size_t i) const { return ids_[i]; }
  std::string text(std::size_t i) const {
    return is_negative(i) ? std::to_string(static_cast<std::int64_t>(ids_[i])) : std::to_string(ids_[i]);
  }

 private:
  const Hdf5Reader& file_;
  const std::string& file_name_;
  const char* name_;
  Dataset dataset_;
  std::vector<std::uint64_t> ids_;
};

std::uint64_t common_length(const Hdf5Reader& file, const std::string& name,
                            const std::vector<const char*>& columns) {
  const std::uint64_t length = file.describe("source").length;
  for (const char* column : columns) {
    const Dataset dataset = file.describe(column);
    if (dataset.kind == Dataset::Other) {
      refuse("{}: the dataset '{}' is not a list of numbers; store it as one dimension of integers or floats",
             name, column);
    }
    if (dataset.length != length) {
      refuse("{}: 'source' has {} entries but '{}' has {}; give each one entry per edge", name, length,
             column, dataset.length);
    }
  }
  return length;
}

}  // namespace

void read_plain_edge_list(const Hdf5Reader& file, const std::string& name, const ReadOptions& options,
                          const Callbacks& callbacks, GraphBuilder& builder) {
  if (!file.has_dataset("source") || !file.has_dataset("target")) {
    refuse(
        "{} is an HDF5 file, but not a graph: give a file from 'tcim convert', or one with the datasets "
        "'source' and 'target'",
        name);
  }
  const bool has_values = file.has_dataset("probability") && options.lengths != "probability";
  std::vector<const char*> columns{"source", "target"};
  if (has_values) columns.push_back("probability");
  const bool has_lengths = reads_lengths(options);
  if (has_lengths && !file.has_dataset(options.lengths.c_str()))
    refuse("{} has no dataset '{}'; let <<lengths>> name the one that has the lengths", name,
           options.lengths);
  if (has_lengths) columns.push_back(options.lengths.c_str());
  const std::uint64_t edges = common_length(file, name, columns);

  builder.rename_format("hdf5");
  builder.describe("a plain edge list");
  if (has_values) builder.declare_probabilities();
  IdColumn sources(file, name, "source");
  IdColumn targets(file, name, "target");
  std::vector<double> values;
  std::vector<double> lengths;
  for (std::uint64_t first = 0; first < edges; first += kEdgesPerPiece) {
    callbacks.progress({"reading the graph", first, edges});
    const std::size_t count = std::min(kEdgesPerPiece, edges - first);
    sources.read(first, count);
    targets.read(first, count);
    values.resize(has_values ? count : 0);
    file.read("probability", first, std::span(values));
    lengths.resize(has_lengths ? count : 0);
    file.read(options.lengths.c_str(), first, std::span(lengths));
    for (std::size_t i = 0; i < count; ++i) {
      const std::optional<double> value = has_values ? std::optional(values[i]) : std::nullopt;
      if (sources.is_negative(i) || targets.is_negative(i)) {
        builder.add_edge(sources.text(i), targets.text(i), value);
      } else {
        builder.add_edge(sources.number(i), targets.number(i), value);
      }
      if (has_lengths) builder.add_length(lengths[i]);
    }
  }
}

}  // namespace tcim
