# All that tcim needs, MPI included, for a user without root. docs/install.md says how to use it.
name: tcim
channels: [conda-forge, nodefaults]
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake
  - make
  - openmpi
  - hdf5=*=mpi_openmpi_*
  - zlib
  - cli11
  - fast_float
  - fmt
  - libarchive
  - nlohmann_json
  - pugixml
  - tomlplusplus
  - xxhash
  - python
  - pip
  - numpy
  - matplotlib-base
  - mpi4py
