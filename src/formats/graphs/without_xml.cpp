// Stands in for the folder xml/ where there is no pugixml.
#ifndef TCIM_HAS_PUGIXML

#include "formats/graphs/readers.hpp"

namespace tcim {
namespace {

[[noreturn]] void refuse_left_out(const TextInput& input, std::string_view format) {
  refuse("{}: this build of tcim cannot read {}; export GML or CSV, or install pugixml and build again",
         input.name(), format);
}

}  // namespace

void read_graphml(TextInput& input, const ReadOptions&, GraphBuilder&) { refuse_left_out(input, "GraphML"); }

void read_gexf(TextInput& input, const ReadOptions&, GraphBuilder&) { refuse_left_out(input, "GEXF"); }

}  // namespace tcim

#endif
