#pragma once

#include <bit>

#include "base/buffer.hpp"

namespace tcim {

// A set of numbers as a bitmap with rank support: it tells how many members are smaller than a given one.
class RankedBits {
 public:
  // Holds numbers up to and including `most`. for_each_member(add) adds them, in any order and with repeats.
  template <class ForEachMember>
  RankedBits(std::uint32_t most, const ForEachMember& for_each_member)
      : words_(most / 64 + 1), members_before_(words_.size()) {
    for_each_member([words = words_.data()](std::uint32_t number) {
      words[number / 64] |= std::uint64_t{1} << number % 64;
    });
    for (std::size_t i = 0; i < words_.size(); ++i) {
      if (words_[i] != 0) members_before_[i] = std::exchange(size_, size_ + std::popcount(words_[i]));
    }
  }

  std::uint32_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  // 1 for a member and 0 for any other, for loops that must not branch.
  std::uint64_t bit(std::uint32_t number) const { return words_[number / 64] >> number % 64 & 1; }
  bool contains(std::uint32_t number) const { return bit(number) != 0; }

  // How many members are smaller than this one.
  std::uint32_t place_of(std::uint32_t member) const {
    return members_before_[member / 64] +
           std::popcount(words_[member / 64] & ((std::uint64_t{1} << member % 64) - 1));
  }

  // Visits the members in increasing order.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::uint32_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1)
        visit(i * 64 + std::countr_zero(word));
    }
  }

 private:
  Buffer<std::uint64_t> words_;
  Buffer<std::uint32_t> members_before_;  // for each word that has any
  std::uint32_t size_ = 0;
};

}  // namespace tcim
