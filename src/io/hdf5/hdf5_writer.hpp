#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "base/index_range.hpp"
#include "base/output_file.hpp"
#include "io/hdf5/hdf5_types.hpp"

namespace tcim {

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
