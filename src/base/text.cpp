#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <system_error>

namespace tcim {

std::string with_commas(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::string rounded_by(double amount, double error) {
  if (!(error > 0)) return fmt::format("{:.2f}", amount);
  const int place = std::max(static_cast<int>(std::floor(std::log10(error))) - 1, -20);
  const double unit = std::pow(10, place);
  return fmt::format("{:.{}f}", std::round(amount / unit) * unit, std::max(-place, 0));
}

std::string with_error(double amount, double error) {
  return rounded_by(amount, error) + (error > 0 ? " ± " + rounded_by(error, error) : "");
}

std::string in_bytes(double bytes) {
  constexpr std::array units{"KiB", "MiB", "GiB", "TiB", "PiB"};
  std::size_t unit = 0;
  for (bytes /= 1024; bytes >= 1024 && unit + 1 < units.size(); bytes /= 1024) ++unit;
  return fmt::format("{:.1f} {}", bytes, units[unit]);
}

std::string in_time(double seconds) {
  if (seconds < 10) return fmt::format("{:.2f} s", seconds);
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.1f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

std::string as_lines(std::span<const std::string> texts) {
  std::string lines;
  for (const std::string& text : texts) lines += text + '\n';
  return lines;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string escaped(std::string_view text) {
  const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U; };
  std::string shown;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const unsigned wide = byte(i) == 0xE2 ? 0x2000 + (byte(i + 1) & 0x3F) * 64 + (byte(i + 2) & 0x3F) : 0;
    const bool turns_the_text = (wide >= 0x202A && wide <= 0x202E) || (wide >= 0x2066 && wide <= 0x2069);
    if ((byte(i) < ' ' && text[i] != '\t' && text[i] != '\n') || byte(i) == 0x7F) {
      shown += fmt::format("\\x{:02x}", byte(i));
    } else if (byte(i) == 0xC2 && byte(i + 1) >= 0x80 && byte(i + 1) < 0xA0) {
      shown += fmt::format("\\x{:02x}", byte(++i));
    } else if (turns_the_text) {
      shown += fmt::format("\\u{:04x}", wide);
      i += 2;
    } else {
      shown += text[i];
    }
  }
  return shown;
}

FileLine locate_line(std::string_view name, const PartStarts& parts, std::uint64_t line) {
  FileLine found{name, line};
  for (const PartStart& part : parts) {
    if (part.lines_before < line) found = {part.file, line - part.lines_before};
  }
  return found;
}

std::string system_reason() { return std::generic_category().message(errno); }

}  // namespace tcim
