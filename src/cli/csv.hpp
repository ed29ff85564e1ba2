#pragma once

#include <string>
#include <string_view>

namespace tcim {

// Text as one field of a CSV file: quoted by RFC 4180 where it must be, and with a leading ' where a
// spreadsheet would run it as a formula.
std::string csv_field(std::string_view text);

}  // namespace tcim
