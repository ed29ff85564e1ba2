// HDF5's identifiers and types. Only the reader and the writer include this.
#pragma once

#include <hdf5.h>

#include <exception>

#include "io/hdf5/hdf5_file.hpp"

namespace tcim {

class Handle {
 public:
  explicit Handle(hid_t id = H5I_INVALID_HID) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() {
    if (valid()) H5Idec_ref(id_);
  }

  bool valid() const { return id_ >= 0; }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

// While one lives, HDF5 prints no error stacks. A host program's own setting comes back afterwards.
class QuietErrors {
 public:
  QuietErrors() {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  QuietErrors(const QuietErrors&) = delete;
  QuietErrors& operator=(const QuietErrors&) = delete;
  // After a damaged file it stays off: HDF5 leaks there, and would complain at length when the process ends.
  ~QuietErrors() {
    if (std::uncaught_exceptions() == 0) H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_);
  }

 private:
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

hid_t native_type(Element element);

// File locks are off: they fail on some cluster file systems, and no file changes once it has its name.
Handle file_access();

}  // namespace tcim
