#include <unistd.h>

#include <array>
#include <cstdio>
#include <fstream>
#include <map>

#include "base/checksum.hpp"
#include "base/text.hpp"
#include "cluster/communicators.hpp"
#include "io/hdf5/hdf5_file.hpp"
#include "io/hdf5/hdf5_handle.hpp"

namespace tcim {

hid_t native_type(Element element) {
  // In the order of Element.
  const std::array types{H5T_NATIVE_UINT8, H5T_NATIVE_UINT32, H5T_NATIVE_UINT64,
                         H5T_NATIVE_INT64, H5T_NATIVE_FLOAT,  H5T_NATIVE_DOUBLE};
  return types[static_cast<std::size_t>(element)];
}

Handle file_access() {
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
  H5Pset_file_locking(access, false, true);
#endif
  return access;
}

std::string hdf5_version() {
#ifdef H5_HAVE_PARALLEL
  const std::string build = "parallel";
#else
  const std::string build = "serial";
#endif
  return build + " HDF5 " + std::to_string(H5_VERS_MAJOR) + '.' + std::to_string(H5_VERS_MINOR) + '.' +
         std::to_string(H5_VERS_RELEASE);
}

namespace fs = std::filesystem;
namespace {

// Deflate shrinks data by a factor of 1,032 at best.
constexpr std::uint64_t kMostCompression = 2000;
constexpr std::size_t kLongestText = 4096;

}  // namespace

bool looks_like_hdf5(const fs::path& file) {
  std::error_code ignored;
  if (!fs::is_regular_file(file, ignored)) return false;
  std::ifstream bytes(file, std::ios::binary);
  // A user block, as MATLAB writes one, puts the signature at a later power of two.
  for (const std::streamoff place : {0, 512, 1024, 2048}) {
    std::array<char, 8> signature{};
    bytes.seekg(place).read(signature.data(), signature.size());
    if (std::string_view(signature.data(), signature.size()) == "\x89HDF\r\n\x1a\n") return true;
  }
  return false;
}

struct Hdf5Reader::State {
  QuietErrors quiet;
  Handle file;
  std::map<std::string, Handle> datasets;
  struct Plain {
    std::uint64_t place;
    std::size_t element_bytes;
  };
  std::map<std::pair<std::string, Element>, Plain> plain;  // those that threads share
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> bytes{nullptr, std::fclose};
};

Hdf5Reader::Hdf5Reader(const fs::path& file, std::string_view remedy)
    : file_(file), remedy_(remedy), state_(std::make_unique<State>()) {
  open(file_access());
}

Hdf5Reader::Hdf5Reader(const fs::path& file, std::string_view remedy, Cluster& cluster)
    : file_(file), remedy_(remedy), state_(std::make_unique<State>()) {
  // A collective open hangs if it fails on only some ranks, so each tries alone first.
  cluster.together([&] {
    if (cluster.is_root()) return;
    if (access(file.c_str(), R_OK) != 0) {
      refuse("rank {} cannot open {}: {}; put it where every machine sees it", cluster.rank(), file.string(),
             system_reason());
    }
    const Hdf5Reader trial(file, remedy);
  });
  const Handle access = file_access();
#ifdef H5_HAVE_PARALLEL
  // Open MPI's MPI-IO overflows a buffer on longer paths.
  constexpr std::size_t kLongestMpiPath = 200;
  // To MPI-IO, what stands before a colon names a file system.
  const std::string path = fs::absolute(file).string();
  const bool suits_mpi = path.size() <= kLongestMpiPath && path.find(':') == std::string::npos;
  // Ranks may know the file by different paths, and must all choose the same driver.
  const bool same_path = cluster.all_equal(Checksum().add_array(path).value());
  if (same_path && suits_mpi) {
    H5Pset_fapl_mpio(access, MPI_Comm_f2c(cluster.communicators()->handle_of(Communicators::Machine)),
                     MPI_INFO_NULL);
  }
#endif
  open(access);
}

Hdf5Reader::~Hdf5Reader() = default;

void Hdf5Reader::open(hid_t access_list) {
  if (access(file_.c_str(), R_OK) != 0)
    refuse("cannot open {}: {}; check its name and rights", file_.string(), system_reason());
  state_->file = Handle(H5Fopen(file_.c_str(), H5F_ACC_RDONLY, access_list));
  if (!state_->file.valid())
    damaged("HDF5 cannot open it, so it is cut short or its first bytes have changed");
}

void Hdf5Reader::damaged(std::string_view cause) const {
  throw DamagedFile(fmt::format("{} is damaged: {}; {}", file_.string(), cause, remedy_));
}

bool Hdf5Reader::has_attribute(const char* name) const {
  const htri_t exists = H5Aexists(state_->file, name);
  if (exists < 0) damaged("its attributes cannot be read");
  return exists > 0;
}

std::string Hdf5Reader::format(std::uint64_t newest_version) const {
  if (!has_attribute(kFormatAttribute)) return "";
  if (const std::uint64_t version = number(kVersionAttribute); version > newest_version) {
    refuse("{} has format version {}, and this tcim reads up to version {}; install a newer tcim",
           file_.string(), version, newest_version);
  }
  return text(kFormatAttribute);
}

std::uint64_t Hdf5Reader::number(const char* name) const {
  const Handle attribute(H5Aopen(state_->file, name, H5P_DEFAULT));
  std::uint64_t value = 0;
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1 ||
      H5Aread(attribute, H5T_NATIVE_UINT64, &value) < 0) {
    damaged(fmt::format("its attribute '{}' cannot be read", name));
  }
  return value;
}

std::string Hdf5Reader::text(const char* name) const {
  const Handle attribute(H5Aopen(state_->file, name, H5P_DEFAULT));
  const Handle type(H5Aget_type(attribute));
  std::string value(kLongestText + 1, '\0');
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1 ||
      H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0 || H5Tget_size(type) > kLongestText ||
      H5Aread(attribute, type, value.data()) < 0) {
    damaged(fmt::format("its attribute '{}' cannot be read", name));
  }
  return value.substr(0, value.find('\0'));
}

bool Hdf5Reader::has_dataset(const char* name) const {
  const htri_t exists = H5Lexists(state_->file, name, H5P_DEFAULT);
  if (exists < 0) damaged("its list of datasets cannot be read");
  return exists > 0;
}

hid_t Hdf5Reader::dataset_id(const char* name) const {
  Handle& dataset = state_->datasets[name];
  if (!dataset.valid()) dataset = Handle(H5Dopen2(state_->file, name, H5P_DEFAULT));
  if (!dataset.valid()) damaged(fmt::format("its dataset '{}' cannot be opened", name));
  return dataset;
}

Hdf5Reader::Dataset Hdf5Reader::describe(const char* name) const {
  const Handle space(H5Dget_space(dataset_id(name)));
  const Handle type(H5Dget_type(dataset_id(name)));
  Dataset dataset{Dataset::Other, 0, H5Tget_size(type)};
  if (H5Sget_simple_extent_ndims(space) != 1 || dataset.element_bytes == 0) return dataset;
  if (H5Tget_class(type) == H5T_FLOAT) dataset.kind = Dataset::Real;
  if (H5Tget_class(type) == H5T_INTEGER)
    dataset.kind = H5Tget_sign(type) == H5T_SGN_NONE ? Dataset::Unsigned : Dataset::Signed;
  dataset.length = static_cast<std::uint64_t>(H5Sget_simple_extent_npoints(space));
  const Handle creation(H5Dget_create_plist(dataset_id(name)));
  // HDF5 would fill in zeros for a part that has gone missing.
  if (H5Pget_layout(creation) == H5D_VIRTUAL || H5Pget_external_count(creation) > 0) {
    refuse("{}: its dataset '{}' is {}, so its data lie elsewhere; copy them into an ordinary dataset",
           file_.string(), name, H5Pget_external_count(creation) > 0 ? "external" : "virtual");
  }
  const bool filtered = H5Pget_nfilters(creation) > 0;
  for (int i = 0; i < H5Pget_nfilters(creation); ++i) {
    std::array<char, 64> filter{};
    if (H5Zfilter_avail(H5Pget_filter2(creation, i, nullptr, nullptr, nullptr, filter.size() - 1,
                                       filter.data(), nullptr)) > 0)
      continue;
    refuse("{}: its dataset '{}' needs the filter '{}', which this HDF5 lacks; store it plain, or with gzip",
           file_.string(), name, filter.data());
  }
  const std::uint64_t stored =
      std::min<std::uint64_t>(H5Dget_storage_size(dataset_id(name)), fs::file_size(file_));
  if (dataset.length > stored * (filtered ? kMostCompression : 1) / dataset.element_bytes) {
    damaged(fmt::format("its dataset '{}' declares {} entries but holds fewer", name,
                        with_commas(dataset.length)));
  }
  return dataset;
}

std::uint64_t Hdf5Reader::place_of(const char* name, Element element) const {
  const haddr_t place = H5Dget_offset(dataset_id(name));
  return place != HADDR_UNDEF && H5Tequal(Handle(H5Dget_type(dataset_id(name))), native_type(element)) > 0
             ? place
             : 0;
}

bool Hdf5Reader::share_among_threads(const char* name, Element element) const {
  if (!state_->bytes) state_->bytes.reset(std::fopen(file_.c_str(), "re"));
  const std::uint64_t place = state_->bytes ? place_of(name, element) : 0;
  if (place > 0) state_->plain[{name, element}] = {place, H5Tget_size(native_type(element))};
  return place > 0;
}

void Hdf5Reader::read(const char* name, std::uint64_t first, std::uint64_t count, Element element,
                      void* values) const {
  if (count == 0) return;
  if (const auto plain = state_->plain.find({name, element}); plain != state_->plain.end()) {
    const auto [place, each] = plain->second;
    if (pread(fileno(state_->bytes.get()), values, count * each, static_cast<off_t>(place + first * each)) !=
        static_cast<ssize_t>(count * each))
      damaged(fmt::format("its dataset '{}' cannot be read", name));
    return;
  }
  const hsize_t start = first;
  const hsize_t size = count;
  const hid_t dataset = dataset_id(name);
  const Handle selection(H5Dget_space(dataset));
  H5Sselect_hyperslab(selection, H5S_SELECT_SET, &start, nullptr, &size, nullptr);
  if (H5Dread(dataset, native_type(element), Handle(H5Screate_simple(1, &size, nullptr)), selection,
              H5P_DEFAULT, values) < 0) {
    damaged(fmt::format("its dataset '{}' cannot be read", name));
  }
}

}  // namespace tcim
