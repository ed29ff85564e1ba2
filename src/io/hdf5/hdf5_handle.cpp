#include "io/hdf5/hdf5_handle.hpp"

#include <array>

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

}  // namespace tcim
