// GML: nested lists of keys and values, of which `graph [ directed 1 node [ ... ] edge [ ... ] ]` matters.
#include "io/graphs/named_graph.hpp"
#include "io/graphs/readers.hpp"

namespace tcim {
namespace {

class GmlReader {
 public:
  GmlReader(TextInput& input, const ReadOptions& options) : input_(input), graph_(input, options) {}

  void read(GraphBuilder& builder) {
    bool found = false;
    read_list(0, [&](const std::string& key) {
      if (key != "graph" || token_ != Token::Open) return false;
      if (std::exchange(found, true))
        input_.refuse_line("a second graph starts here; keep one graph in the file");
      read_graph();
      return true;
    });
    if (!found)
      refuse("{}: there is no 'graph [' in it; name another <<format>> if it is not GML", input_.name());
    // By GML's own rule, on which NetworkX's files rely, a graph is undirected unless it says otherwise.
    graph_.feed(builder, directed_);
  }

 private:
  enum class Token { Word, String, Open, Close, End };

  void advance() {
    for (;;) {
      while (!rest_.empty() && is_blank(rest_[0])) rest_.remove_prefix(1);
      if (!rest_.empty() && rest_[0] != '#') break;
      const std::optional<std::string_view> line = input_.next_line();
      token_ = Token::End;
      rest_ = line.value_or("");
      if (!line) return;
    }
    token_ = rest_[0] == '['   ? Token::Open
             : rest_[0] == ']' ? Token::Close
             : rest_[0] == '"' ? Token::String
                               : Token::Word;
    text_ = rest_.substr(0, token_ == Token::Word ? rest_.find_first_of(" \t[]\"") : 1);
    rest_.remove_prefix(text_.size());
    if (token_ == Token::String) read_string();
  }

  void read_string() {
    const std::uint64_t first_line = input_.line();
    for (text_.clear(); !contains(rest_, "\"");) {
      text_.append(rest_).append("\n");
      rest_ = input_.next_line_in_quote(first_line, text_.size());
    }
    const std::size_t close = rest_.find('"');
    text_ = without_entities(text_.append(rest_.substr(0, close)));
    rest_.remove_prefix(close + 1);
  }

  // Calls visit(key) at the first token of each value. It returns whether it has read a list to its end.
  void read_list(int depth, const std::function<bool(const std::string&)>& visit) {
    if (depth > kDeepestNesting)
      input_.refuse_line("lists are nested past the limit of {} levels; flatten them", kDeepestNesting);
    for (advance(); token_ != (depth == 0 ? Token::End : Token::Close); advance()) {
      if (token_ != Token::Word) refuse_token("a key");
      const std::string key = lower_case(text_);
      advance();
      if (token_ == Token::Close || token_ == Token::End) refuse_token("a value");
      if (!visit(key) && token_ == Token::Open)
        read_list(depth + 1, [](const std::string&) { return false; });
    }
  }

  [[noreturn]] void refuse_token(std::string_view expected) const {
    if (token_ == Token::End)
      input_.refuse_line("the file ends where {} or ] belongs; it may be cut short", expected);
    input_.refuse_line("'{}' stands where {} belongs; correct it, or name another <<format>>", excerpt(text_),
                       expected);
  }

  bool truth() const {
    if (!is_listed(lower_case(text_), "0 1 false true")) refuse_token("0 or 1");
    return is_listed(lower_case(text_), "1 true");
  }

  void read_graph() {
    read_list(1, [&](const std::string& key) {
      if (key == "directed") directed_ = truth();
      if (token_ != Token::Open || (key != "node" && key != "edge")) return false;
      read_member(key == "node");
      return true;
    });
  }

  void read_member(bool is_node) {
    const std::uint64_t line = input_.line();
    std::map<std::string, std::string> ids;
    NodeNames names;
    std::optional<bool> directed;  // as Gephi gives it in a mixed graph
    read_list(2, [&](const std::string& key) {
      if (token_ == Token::Open) return false;
      if (is_listed(key, "id source target label")) {
        ids[key] = text_;
      } else if (!is_node) {
        key == "directed" ? void(directed = truth()) : graph_.offer_value(key, text_, input_.line());
      }
      offer_name(names, key, text_);
      return false;
    });
    is_node ? graph_.add_node(ids["id"], names, line)
            : graph_.add_edge(ids["source"], ids["target"], directed, line);
  }

  TextInput& input_;
  NamedGraph graph_;
  std::string_view rest_;  // of the line
  Token token_ = Token::End;
  std::string text_;
  bool directed_ = false;
};

}  // namespace

void read_gml(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  GmlReader(input, options).read(builder);
}

}  // namespace tcim
