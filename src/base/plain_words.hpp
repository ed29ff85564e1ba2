// Views records that consist of 64-bit integers as arrays of those, for storing or summing them.
#pragma once

#include <cstdint>
#include <span>
#include <type_traits>

namespace tcim {

template <class Record>
inline constexpr std::size_t kWordsIn = sizeof(Record) / sizeof(std::uint64_t);

template <class Record, std::size_t Extent>
auto as_words(std::span<Record, Extent> records) {
  static_assert(std::has_unique_object_representations_v<Record> &&
                alignof(Record) == alignof(std::uint64_t));
  using Word = std::conditional_t<std::is_const_v<Record>, const std::uint64_t, std::uint64_t>;
  return std::span(reinterpret_cast<Word*>(records.data()), records.size() * kWordsIn<Record>);
}

}  // namespace tcim
