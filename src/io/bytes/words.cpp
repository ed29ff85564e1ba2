#include <charconv>

#include "io/bytes/byte_stream.hpp"

namespace tcim {
namespace {

constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && (is_space(text.front()) || text.starts_with(kNoBreakSpace)))
    text.remove_prefix(is_space(text.front()) ? 1 : 2);
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace)))
    text.remove_suffix(is_space(text.back()) ? 1 : 2);
  return text;
}

std::string_view take_word(std::string_view& text) {
  std::size_t first = 0;
  while (first < text.size() && is_space(text[first])) ++first;
  std::size_t last = first;
  while (last < text.size() && !is_space(text[last])) ++last;
  const std::string_view word = text.substr(first, last - first);
  text.remove_prefix(last);
  return word;
}

bool is_listed(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    if (take_word(list) == word) return true;
  }
  return false;
}

std::string printable(std::string_view text) {
  std::string shown(text);
  for (std::size_t i = 0; (i += utf8_length(text.substr(i))) < text.size();) shown[i++] = '?';
  std::ranges::replace_if(shown, is_space, ' ');
  return escaped(shown);
}

// Spreadsheets may skip blanks before a formula, and take a negative number for what it is.
bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  return first != std::string_view::npos && text.find_first_of("=+-@\t\r\n") == first &&
         !(text.starts_with('-') && is_whole_number(text.substr(1)));
}

std::string excerpt(std::string_view text) {
  std::size_t length = 60;
  if (text.size() <= length) return printable(text);
  while (length > 0 && (text[length] & 0xC0) == 0x80) --length;  // not inside a character
  return printable(text.substr(0, length)) + "...";
}

namespace {

// A number is the code point of the next name, and the names after it count on from there.
constexpr std::string_view kEntityNames =
    "39 apos 34 quot 38 amp 60 lt 62 gt 160 nbsp iexcl cent pound curren yen brvbar sect uml copy ordf "
    "laquo not shy reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 "
    "frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml "
    "Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc "
    "Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml "
    "igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute "
    "ucirc uuml yacute thorn yuml 338 OElig oelig 352 Scaron scaron 376 Yuml 402 fnof 710 circ 732 tilde "
    "913 Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho 931 "
    "Sigma Tau Upsilon Phi Chi Psi Omega 945 alpha beta gamma delta epsilon zeta eta theta iota kappa "
    "lambda mu nu xi omicron pi rho sigmaf sigma tau upsilon phi chi psi omega 977 thetasym upsih 982 piv "
    "8194 ensp emsp 8201 thinsp 8204 zwnj zwj lrm rlm 8211 ndash mdash 8216 lsquo rsquo sbquo 8220 ldquo "
    "rdquo bdquo 8224 dagger Dagger bull 8230 hellip 8240 permil 8242 prime Prime 8249 lsaquo rsaquo 8254 "
    "oline 8260 frasl 8364 euro 8465 image 8472 weierp 8476 real 8482 trade 8501 alefsym 8592 larr uarr "
    "rarr darr harr 8629 crarr 8656 lArr uArr rArr dArr hArr 8704 forall 8706 part exist 8709 empty 8711 "
    "nabla isin notin 8715 ni 8719 prod 8721 sum minus 8727 lowast 8730 radic 8733 prop infin 8736 ang "
    "8743 and or cap cup int 8756 there4 8764 sim 8773 cong 8776 asymp 8800 ne equiv 8804 le ge 8834 sub "
    "sup nsub 8838 sube supe 8853 oplus 8855 otimes 8869 perp 8901 sdot 8968 lceil rceil lfloor rfloor "
    "9001 lang rang 9674 loz 9824 spades 9827 clubs 9829 hearts diams ";

// The character that "amp", "#235" or "#xEB" stands for; empty if none.
std::string entity(std::string_view name) {
  std::uint32_t code = 0;
  if (name.starts_with('#')) {
    const bool is_hexadecimal = name.starts_with("#x") || name.starts_with("#X");
    const auto parsed =
        std::from_chars(name.begin() + (is_hexadecimal ? 2 : 1), name.end(), code, is_hexadecimal ? 16 : 10);
    return parsed.ptr == name.end() && code >= '\t' ? as_utf8(code) : "";
  }
  for (std::string_view rest = kEntityNames, word; !(word = take_word(rest)).empty();) {
    if (word == name && !is_digit(word[0])) return as_utf8(code);
    code = static_cast<std::uint32_t>(parse_whole(word).value_or(code + 1));
  }
  return "";
}

}  // namespace

std::string without_entities(std::string_view text) {
  constexpr std::size_t kLongestEntity = 10;
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t length = text.substr(i + 1, text[i] == '&' ? kLongestEntity : 0).find(';');
    const std::string character = length != std::string_view::npos ? entity(text.substr(i + 1, length)) : "";
    plain += character.empty() ? text.substr(i, 1) : character;
    i += character.empty() ? 0 : length + 1;
  }
  return plain;
}

}  // namespace tcim
