# What jobs/wheel.sh builds with: a compiler for glibc 2.28, and the libraries that the wheel then holds.
channels: [conda-forge, nodefaults]
dependencies:
  - gxx_linux-64=12
  - sysroot_linux-64=2.28
  - cmake
  - ninja
  - patchelf
  - pip
  - hdf5=1.14=nompi*
  - zlib
  - libarchive=*=lgpl*  # The other builds link a library under the GPL.
  - libxml2-16=2.15.4=hbdfff7e_1  # This build rules out ICU, which would add 13 MB.
  - cuda-nvcc-tools=13.0
  - cuda-nvcc-impl
  - cuda-cudart-static
  - cli11
  - fast_float
  - fmt=9  # Later builds need a newer libstdc++ than the oldest systems have.
  - nanobind
  - nlohmann_json
  - pugixml=1.15
  - tomlplusplus
  - xxhash
