#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/text.hpp"
#include "io/hdf5/hdf5_handle.hpp"

namespace tcim {
namespace {

// Arrays of this size start on a page.
constexpr hsize_t kLargeArray = 64 << 10;
constexpr hsize_t kPage = 4096;
// A flush may add a few records of its own.
constexpr hsize_t kFlushGrowth = 4 * kPage;

}  // namespace

struct Hdf5Writer::State {
  // HDF5 crashes at exit if a file has failed to close. So a file that is given up, as on a full disk, is
  // swapped for one in memory, to which it can write its last records.
  ~State() {
    int* descriptor = nullptr;
    if (!file.valid() || H5Fget_vfd_handle(file, H5P_DEFAULT, reinterpret_cast<void**>(&descriptor)) < 0)
      return;
    const int sink = memfd_create("abandoned", MFD_CLOEXEC);
    dup2(sink, *descriptor);
    ::close(sink);
  }

  QuietErrors quiet;
  Handle file;
};

Hdf5Writer::Hdf5Writer(const std::filesystem::path& destination, std::string_view format,
                       std::uint64_t version, const Readers& readers)
    : file_(destination, readers), state_(std::make_unique<State>()) {
  if (file_.temporary_path().empty())
    refuse("cannot write HDF5 to {}: give a regular file", destination.string());
  check_size_limit(0);
  // This write detects a disk that is already full before HDF5 does.
  file_.write(std::string(kPage, '\0'));
  const Handle access = file_access();
  // The format of HDF5 1.8 is the oldest that checksums its own records.
  H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
  H5Pset_alignment(access, kLargeArray, kPage);
  state_->file = Handle(H5Fcreate(file_.temporary_path().c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
  check(state_->file.valid());
  set_text(kFormatAttribute, format);
  set_number(kVersionAttribute, version);
}

Hdf5Writer::~Hdf5Writer() = default;

void Hdf5Writer::check(bool succeeded) const {
  if (!succeeded) file_.report_failure();
}

// HDF5 could not even close a file that it has laid out past the process's limit on file sizes.
void Hdf5Writer::check_size_limit(std::uint64_t more_bytes) const {
  hsize_t size = 0;
  if (state_->file.valid()) H5Fget_filesize(state_->file, &size);
  rlimit limit{};
  getrlimit(RLIMIT_FSIZE, &limit);
  if (size + more_bytes + 2 * kFlushGrowth <= limit.rlim_cur) return;
  errno = EFBIG;
  file_.report_failure();
}

void Hdf5Writer::set_number(const char* name, std::uint64_t value) {
  const Handle attribute(
      H5Acreate2(state_->file, name, H5T_STD_U64LE, Handle(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, H5T_NATIVE_UINT64, &value) >= 0);
}

void Hdf5Writer::set_text(const char* name, std::string_view value) {
  const std::string terminated(value);
  const Handle type(H5Tcopy(H5T_C_S1));
  H5Tset_size(type, terminated.size() + 1);
  const Handle attribute(
      H5Acreate2(state_->file, name, type, Handle(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, terminated.c_str()) >= 0);
}

std::uint64_t Hdf5Writer::lay_out(const char* name, Element element, std::uint64_t length,
                                  std::uint64_t bytes) {
  check_size_limit(bytes);
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
  H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
  H5Pset_obj_track_times(creation, false);
  const hsize_t size = length;
  const Handle dataset(H5Dcreate2(state_->file, name, native_type(element),
                                  Handle(H5Screate_simple(1, &size, nullptr)), H5P_DEFAULT, creation,
                                  H5P_DEFAULT));
  check(dataset.valid());
  const haddr_t place = bytes > 0 ? H5Dget_offset(dataset) : 0;
  check(place != HADDR_UNDEF);
  arrays_.push_back({{place, place + bytes}, {}});
  return place;
}

void Hdf5Writer::close() {
  // A flush that fails leaves HDF5 beyond repair, so room is first claimed for all that lies between arrays.
  hsize_t size = 0;
  check(H5Fget_filesize(state_->file, &size) >= 0);
  std::vector<IndexRange> taken;
  taken.reserve(arrays_.size());
  for (const PlacedArray& array : arrays_) taken.push_back(array.place);
  std::sort(taken.begin(), taken.end(), [](IndexRange a, IndexRange b) { return a.begin < b.begin; });
  for (const IndexRange records : gaps_in({0, size + kFlushGrowth}, taken))
    file_.claim_room(records.begin, records.size());
  check(H5Fflush(state_->file, H5F_SCOPE_LOCAL) >= 0);
  state_->file = Handle();
  state_.reset();
}

OutputFile& Hdf5Writer::write_arrays() {
  for (const PlacedArray& array : arrays_) file_.write_at(array.place.begin, array.bytes);
  return file_;
}

}  // namespace tcim
