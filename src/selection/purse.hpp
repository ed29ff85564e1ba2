#pragma once

#include <limits>

#include "question/question.hpp"

namespace tcim {

// What is left of a budget. Without one, it never runs out.
class Purse {
 public:
  Purse() = default;

  // The margin lets three seeds at 0.1 fit in 0.3.
  explicit Purse(double budget) : left_(budget * (1 + 0x1p-40)) {}

  bool is_finite() const { return left_ != std::numeric_limits<double>::infinity(); }
  double left() const { return left_; }
  bool affords(double cost) const { return cost <= left_; }
  void pay(double cost) { left_ -= cost; }

  // The most seeds that it could buy.
  NodeId most_seeds(const Question& question) const;

 private:
  double left_ = std::numeric_limits<double>::infinity();
};

}  // namespace tcim
