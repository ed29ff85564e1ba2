// FROZEN: this folder stands for a user's program, written against the release at commit 60aa48c. If it stops
// building or passing, mend the library and never these files.
//
// With ../written_for_0_1.cpp, it uses every declaration in include/tcim/ of that release.
#pragma once

#include <cstdint>
#include <filesystem>
#include <iostream>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

// A later release may add fields. For the same reason there are no structured bindings here.
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__)

namespace fs = std::filesystem;
using std::optional;
using std::string;
using std::uint64_t;
using Labels = std::vector<string>;
using Ids = std::vector<uint64_t>;
using Numbers = std::vector<double>;

inline int failures = 0;

inline void check(bool holds, const char* claim) {
  if (holds) return;
  std::cerr << "this does not hold: " << claim << '\n';
  ++failures;
}

// Whether a field has exactly this type, and this value.
template <class Type, class Field>
bool is(const Field& field, const std::type_identity_t<Type>& value) {
  static_assert(std::is_same_v<Field, Type>);
  return field == value;
}

// The types, the order and the defaults of fields, and the types of functions.
void check_declarations();
