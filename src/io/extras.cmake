# Optional libraries for compressed input, archives and XML. A format that is left out is refused by name.
option(TCIM_EXTRAS "Read bzip2, xz, zstd, zip, tar, GraphML and GEXF, where libarchive and pugixml are found" ON)

add_library(deps::formats INTERFACE IMPORTED GLOBAL)
target_link_libraries(tcim_core PUBLIC deps::formats)

find_package(Iconv REQUIRED)  # Part of the C library on Linux.
target_link_libraries(deps::formats INTERFACE Iconv::Iconv)

if(TCIM_EXTRAS)
  find_package(LibArchive 3.3.3 QUIET)
  find_package(pugixml 1.11 QUIET)
endif()

if(TCIM_EXTRAS AND LibArchive_FOUND)
  target_link_libraries(deps::formats INTERFACE LibArchive::LibArchive)
  target_compile_definitions(deps::formats INTERFACE TCIM_HAS_LIBARCHIVE)
else()
  message(STATUS "Without libarchive: bzip2, xz, zstd, zip and tar files will be refused")
endif()

if(TCIM_EXTRAS AND pugixml_FOUND)
  target_link_libraries(deps::formats INTERFACE pugixml::pugixml)
  target_compile_definitions(deps::formats INTERFACE TCIM_HAS_PUGIXML)
  file(GLOB xml_sources io/graphs/xml/*.cpp)
else()
  set(xml_sources io/graphs/without_xml.cpp)
  message(STATUS "Without pugixml: GraphML and GEXF files will be refused")
endif()
target_sources(tcim_core PRIVATE ${xml_sources})

# The tests compile this again without its library, so it needs an object of its own.
set_source_files_properties(io/bytes/archive.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
