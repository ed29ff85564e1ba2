// Stands in for the folder xml/ where there is no pugixml.
#include "io/graphs/readers.hpp"

namespace tcim {

constexpr std::string_view kRemedy = "export GML or CSV, or install pugixml and build again";

void read_graphml(TextInput& input, const ReadOptions&, GraphBuilder&) {
  refuse("{}: this build of tcim cannot read GraphML; {}", input.name(), kRemedy);
}

void read_gexf(TextInput& input, const ReadOptions&, GraphBuilder&) {
  refuse("{}: this build of tcim cannot read GEXF; {}", input.name(), kRemedy);
}

}  // namespace tcim
