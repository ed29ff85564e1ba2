// An XML file, held whole and parsed by pugixml, which expands no entities and opens no other files.
#pragma once

#include <pugixml.hpp>

#include "base/progress_ticker.hpp"
#include "io/bytes/text_input.hpp"

namespace tcim {

// The element's name without its namespace prefix.
inline std::string_view tag_of(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

template <class Visit>
void for_children(pugi::xml_node parent, std::string_view tag, const Visit& visit) {
  for (const pugi::xml_node child : parent.children()) {
    if (tag_of(child) == tag) visit(child);
  }
}

class XmlDocument {
 public:
  // Refuses a document whose root is not `root_tag`.
  XmlDocument(TextInput& input, std::string_view root_tag);

  pugi::xml_node root() const { return document_.document_element(); }

  // The root's one <graph>; an empty node if it has none.
  pugi::xml_node graph() const;

  std::uint64_t line_of(pugi::xml_node element) const { return line_at(element.offset_debug()); }

  // The attribute in lower case. Refuses one that is neither absent nor among `choices`.
  std::string choice(pugi::xml_node element, const char* attribute, std::string_view choices) const;

  // To be called for each element that is read.
  void tick() { ticker_.work(); }

 private:
  void check_nesting();
  std::uint64_t line_at(std::uint64_t offset) const {
    return std::lower_bound(line_ends_.begin(), line_ends_.end(), offset) - line_ends_.begin() + 1;
  }

  const TextInput& input_;
  std::string text_;
  ProgressTicker ticker_{input_.origin().callbacks, "reading", 0};
  Buffer<std::uint64_t> line_ends_;
  pugi::xml_document document_;
};

}  // namespace tcim
