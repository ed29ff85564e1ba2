#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "cluster/cluster.hpp"
#include "io/hdf5/hdf5_types.hpp"
#include "tcim/error.hpp"

namespace tcim {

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

  [[noreturn]] void damaged(std::string_view cause) const;

 private:
  struct State;
  void open(std::int64_t access);
  std::uint64_t place_of(const char* dataset, Element element) const;
  std::int64_t dataset_id(const char* name) const;
  void read(const char* dataset, std::uint64_t first, std::uint64_t count, Element element,
            void* values) const;

  std::filesystem::path file_;
  std::string remedy_;
  std::unique_ptr<State> state_;
};

}  // namespace tcim
