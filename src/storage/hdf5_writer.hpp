#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "base/output_file.hpp"
#include "storage/hdf5_types.hpp"

namespace tcim {

// Writes a file of tcim: root attributes and contiguous one-dimensional datasets.
//
// HDF5 lays the file out and writes its records, which are checksummed. The arrays themselves go straight to
// their places afterwards. So the bulk can be written on another thread, and a full disk, from which HDF5
// cannot recover, meets a plain write.
class Hdf5Writer {
 public:
  Hdf5Writer(const std::filesystem::path& destination, std::string_view format, std::uint64_t version);
  ~Hdf5Writer();

  void set_number(const char* attribute, std::uint64_t value);
  void set_text(const char* attribute, std::string_view value);

  // The values must stay in place until write_arrays() has returned.
  template <class Array>
  void add_dataset(const char* name, const Array& array) {
    const std::span values(array);
    add_dataset(name, element_of<typename decltype(values)::value_type>(), values.size(),
                std::as_bytes(values));
  }

  // Ends HDF5's part.
  void close();

  // After close(), on any thread. The file still has to be committed.
  OutputFile& write_arrays();

 private:
  struct State;
  struct PlacedArray {
    std::uint64_t place;
    std::span<const std::byte> bytes;
  };

  void add_dataset(const char* name, Element element, std::uint64_t length, std::span<const std::byte> bytes);
  void check(bool succeeded) const;

  OutputFile file_;
  std::unique_ptr<State> state_;
  std::vector<PlacedArray> arrays_;
};

}  // namespace tcim
