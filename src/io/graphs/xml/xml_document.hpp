// An XML file, held whole and parsed by pugixml, which expands no entities and opens no other files.
#pragma once

#include <pugixml.hpp>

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
  XmlDocument(TextInput& input, std::string_view root_tag) : input_(input), text_(input.rest()) {
    // Parsing in place spares a copy but overwrites line ends, so those are found first.
    ticker_.repeat(text_.size(), [&](std::uint64_t i) {
      if (text_[i] == '\n' || (text_[i] == '\r' && text_[i + 1] != '\n')) line_ends_.push_back(i);
    });
    check_nesting();
    // pugixml takes its memory in one go, and from no Buffer: 64 bytes for a node, and 40 for an attribute.
    const auto count = [&](char mark) {
      return static_cast<std::uint64_t>(std::count(text_.begin(), text_.end(), mark));
    };
    if (!MemoryCeiling::can_spare(text_.size())) MemoryCeiling::make_room(64 * count('<') + 40 * count('='));
    const pugi::xml_parse_result result =
        document_.load_buffer_inplace(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!result)
      input_.refuse_at(line_at(result.offset), "the XML is damaged or cut short ({})",
                       lower_case(result.description()));
    if (tag_of(root()) != root_tag)
      input.refuse_at(line_of(root()), "the document is not <{}>; name another <<format>>", root_tag);
  }

  pugi::xml_node root() const { return document_.document_element(); }

  // The root's one <graph>; an empty node if it has none.
  pugi::xml_node graph() const {
    pugi::xml_node graph;
    for_children(root(), "graph", [&](pugi::xml_node child) {
      if (graph) input_.refuse_at(line_of(child), "a second graph starts here; keep one graph in the file");
      graph = child;
    });
    return graph;
  }

  std::uint64_t line_of(pugi::xml_node element) const { return line_at(element.offset_debug()); }

  // The attribute in lower case. Refuses one that is neither absent nor among `choices`.
  std::string choice(pugi::xml_node element, const char* attribute, std::string_view choices) const {
    std::string value = lower_case(trimmed(element.attribute(attribute).value()));
    if (value.empty() || is_listed(value, choices)) return value;
    input_.refuse_at(line_of(element), "{} is '{}'; make it one of: {}", attribute, excerpt(value), choices);
  }

  // To be called for each element that is read.
  void tick() { ticker_.work(); }

 private:
  // This bounds the readers' recursion, and comes before the tree, which could take twenty times the text's
  // memory.
  void check_nesting() {
    const std::string_view text = text_;
    int depth = 0;
    for (std::size_t at = text.find('<'); at != std::string_view::npos;
         at = text.find('<', at), ticker_.work()) {
      const std::string_view tag = text.substr(at);
      if (tag.starts_with("<!--") || tag.starts_with("<![CDATA[")) {
        at = text.find(tag[2] == '-' ? "-->" : "]]>", at + 4);
        continue;
      }
      at = text.find_first_of("\"'>", at);
      while (at != std::string_view::npos && text[at] != '>') {
        at = text.find(text[at], at + 1);
        if (at != std::string_view::npos) at = text.find_first_of("\"'>", at + 1);
      }
      if (at == std::string_view::npos) return;
      if (tag[1] == '/') depth = std::max(depth - 1, 0);
      if (tag[1] != '/' && tag[1] != '?' && tag[1] != '!' && text[at - 1] != '/' && ++depth > kDeepestNesting)
        input_.refuse_at(line_at(at), "elements are nested past the limit of {} levels; flatten them",
                         kDeepestNesting);
    }
  }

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
