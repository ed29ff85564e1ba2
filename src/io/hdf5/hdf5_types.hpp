#pragma once

#include <string>
#include <type_traits>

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

}  // namespace tcim
