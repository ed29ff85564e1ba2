// Turns the marks in a message into the words of a front end.
#include "api/options/table.hpp"
#include "base/option_words.hpp"
#include "base/text.hpp"

namespace tcim {
namespace {

std::string in_cpp(std::string_view option, std::string_view value) {
  return fmt::format("`{}{}{}`", option, value.empty() ? "" : " = ", value);
}

}  // namespace

std::string spell_options(std::string_view message, const Spelling& spelling) {
  std::string spelled;
  for (std::size_t open = 0; (open = message.find("<<")) != std::string_view::npos;) {
    const std::size_t close = message.find(">>", open);
    if (close == std::string_view::npos) break;
    const std::string_view mark = message.substr(open + 2, close - open - 2);
    const std::string_view option = mark.substr(0, mark.find('='));
    const std::string_view value = mark.substr(std::min(option.size() + 1, mark.size()));
    // Messages quote labels and file names, in which nothing but an option's name may pass for a mark.
    const bool is_mark = all_options().find(option) != nullptr;
    spelled += message.substr(0, is_mark ? open : open + 1);
    if (is_mark) spelled += spelling ? spelling(option, value) : in_cpp(option, value);
    message.remove_prefix(is_mark ? close + 2 : open + 1);
  }
  return escaped(spelled.append(message));
}

std::string as_mark(std::string_view option, std::string_view value) {
  return fmt::format("<<{}{}{}>>", option, value.empty() ? "" : "=", value);
}

Error::Error(const std::string& message)
    : std::runtime_error(spell_options(message, {})), unspelled_(message) {}

std::string Error::spelled(const Spelling& spelling) const {
  return spell_options(unspelled_.what(), spelling);
}

}  // namespace tcim
