#include "storage/hdf5_handle.hpp"

namespace tcim {

hid_t native_type(Element element) {
  switch (element) {
    case Element::Byte:
      return H5T_NATIVE_UINT8;
    case Element::Uint32:
      return H5T_NATIVE_UINT32;
    case Element::Uint64:
      return H5T_NATIVE_UINT64;
    case Element::Int64:
      return H5T_NATIVE_INT64;
    case Element::Float:
      return H5T_NATIVE_FLOAT;
    case Element::Double:
      return H5T_NATIVE_DOUBLE;
  }
  return H5I_INVALID_HID;
}

Handle file_access() {
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
  H5Pset_file_locking(access, false, true);
#endif
  return access;
}

Handle selection_in(hid_t dataset, hsize_t first, hsize_t count) {
  Handle space(H5Dget_space(dataset));
  H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, nullptr, &count, nullptr);
  return space;
}

std::string hdf5_version() {
  return "HDF5 " + std::to_string(H5_VERS_MAJOR) + '.' + std::to_string(H5_VERS_MINOR) + '.' +
         std::to_string(H5_VERS_RELEASE);
}

}  // namespace tcim
