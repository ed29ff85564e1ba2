// Reading and writing HDF5 files, without its headers.
#pragma once

#include "base/output_file.hpp"
#include "cluster/cluster.hpp"

namespace tcim {

enum class Element { Byte, Uint32, Uint64, Int64, Float, Double };

template <class T>
constexpr Element element_of() {
  if constexpr (std::is_floating_point_v<T>) return sizeof(T) == 4 ? Element::Float : Element::Double;
  if constexpr (sizeof(T) == 8) return std::is_signed_v<T> ? Element::Int64 : Element::Uint64;
  return sizeof(T) == 4 ? Element::Uint32 : Element::Byte;
}

// The attributes by which every file of tcim says what it is.
inline constexpr const char* kFormatAttribute = "tcim_format";
inline constexpr const char* kVersionAttribute = "format_version";

// Such as "parallel HDF5 1.10.8".
std::string hdf5_version();

// A file that is not what it was when it was written.
struct DamagedFile : InputError {
  using InputError::InputError;
};

// Whether a regular file has HDF5's signature.
bool looks_like_hdf5(const std::filesystem::path& file);

// The root attributes and one-dimensional datasets of an HDF5 file. Whatever fails throws DamagedFile.
class Hdf5Reader {
 public:
  // For this process alone. `remedy` ends the message about a damaged file.
  Hdf5Reader(const std::filesystem::path& file, std::string_view remedy);

  // Opens through MPI-IO, for the ranks of each machine, a file that rank 0 has already opened alone. All
  // ranks construct and destroy it together, so code that may throw in between belongs inside
  // Cluster::together.
  Hdf5Reader(const std::filesystem::path& file, std::string_view remedy, Cluster& cluster);
  ~Hdf5Reader();

  // What a file of tcim says that it is, such as "graph"; empty for other files. Refuses a newer version.
  std::string format(std::uint64_t newest_version) const;

  bool has_attribute(const char* name) const;
  std::uint64_t number(const char* attribute) const;
  std::string text(const char* attribute) const;

  struct Dataset {
    enum Kind { Signed, Unsigned, Real, Other } kind;
    std::uint64_t length;  // believable for the size of the file
    std::size_t element_bytes;
  };
  bool has_dataset(const char* name) const;
  Dataset describe(const char* name) const;

  template <class T>
  void read(const char* dataset, std::uint64_t first, std::span<T> values) const {
    read(dataset, first, values.size(), element_of<T>(), values.data());
  }

  // Where the dataset lies in the file, if it does so as a plain array of T; else 0.
  template <class T>
  std::uint64_t place_of(const char* dataset) const {
    return place_of(dataset, element_of<T>());
  }

  // If the dataset is such an array, read() goes straight to the file from now on, and so any thread may call
  // it for this dataset. HDF5 itself takes one thread.
  template <class T>
  bool share_among_threads(const char* dataset) const {
    return share_among_threads(dataset, element_of<T>());
  }

  [[noreturn]] void damaged(std::string_view cause) const;

 private:
  struct State;
  void open(std::int64_t access);
  std::uint64_t place_of(const char* dataset, Element element) const;
  bool share_among_threads(const char* dataset, Element element) const;
  std::int64_t dataset_id(const char* name) const;
  void read(const char* dataset, std::uint64_t first, std::uint64_t count, Element element,
            void* values) const;

  std::filesystem::path file_;
  std::string remedy_;
  std::unique_ptr<State> state_;
};

// Writes a file of tcim: root attributes and contiguous one-dimensional datasets.
//
// HDF5 lays the file out and writes its metadata, which is checksummed. The arrays are written straight to
// their offsets afterwards. So the bulk can be written on another thread, and a full disk, from which HDF5
// cannot recover, makes only a plain write fail.
class Hdf5Writer {
 public:
  Hdf5Writer(const std::filesystem::path& destination, std::string_view format, std::uint64_t version,
             const Readers& readers);
  ~Hdf5Writer();

  void set_number(const char* attribute, std::uint64_t value);
  void set_text(const char* attribute, std::string_view value);

  // The values must stay in place until write_arrays() has returned.
  template <class Array>
  void add_dataset(const char* name, const Array& array) {
    const std::span values(array);
    add_blank_dataset<typename decltype(values)::value_type>(name, values.size());
    arrays_.back().bytes = std::as_bytes(values);
  }

  // Returns the place in the file at which the caller is to write the values, after close().
  template <class T>
  std::uint64_t add_blank_dataset(const char* name, std::uint64_t length) {
    return lay_out(name, element_of<T>(), length, length * sizeof(T));
  }

  // Closes the file in HDF5. No attribute or dataset can be added afterwards.
  void close();

  // After close(), on any thread. The file still has to be committed.
  OutputFile& write_arrays();

  OutputFile& file() { return file_; }

 private:
  struct State;
  struct PlacedArray {
    IndexRange place;
    std::span<const std::byte> bytes;
  };

  std::uint64_t lay_out(const char* name, Element element, std::uint64_t length, std::uint64_t bytes);
  void check(bool succeeded) const;
  void check_size_limit(std::uint64_t more_bytes) const;

  OutputFile file_;
  std::unique_ptr<State> state_;
  std::vector<PlacedArray> arrays_;
};

}  // namespace tcim
