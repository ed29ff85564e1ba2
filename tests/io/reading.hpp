// Reads text from memory, and tells the result in a form that a test can spell out.
#pragma once

#include <gtest/gtest.h>

#include <sstream>
#include <string>
#include <vector>

#include "base/text.hpp"
#include "io/graphs/text_graphs.hpp"
#include "io/text_source.hpp"

namespace tcim {

struct Reading {
  std::string text;
  ReadOptions options = {};
  std::string name = "g.txt";
  std::size_t piece = 1 << 20;
  std::string notes = {};  // of the last read

  GraphData graph() {
    Callbacks callbacks;
    notes.clear();
    callbacks.note = [&](const std::string& note) { notes += spell_options(note, {}) + '\n'; };
    Origin origin{callbacks, name, options.encoding};
    TextInput input(std::make_unique<TextSource>(text, origin, piece), origin);
    return read_text_graph(input, options);
  }

  // "a>b b>c:0.5 z": the edges in label order, with any probabilities of their own, then the isolated nodes.
  // Or the message of the refusal.
  std::string result() {
    GraphData read;
    try {
      read = graph();
    } catch (const InputError& error) {
      return std::string("refused: ") + error.what();
    }
    std::vector<std::string> from(read.nodes());
    std::vector<bool> linked(read.nodes());
    for (NodeId target = 0; target < read.nodes(); ++target) {
      for (std::uint64_t edge = read.offsets[target]; edge < read.offsets[target + 1]; ++edge) {
        const NodeId source = read.sources[edge];
        linked[source] = linked[target] = true;
        from[source] += " " + read.labels[source] + ">" + read.labels[target];
        if (read.kind == ProbabilityKind::PerEdge)
          from[source] += fmt::format(":{:.4g}", read.probabilities[edge]);
      }
    }
    std::string all;
    for (const std::string& edges : from) all += edges;
    for (NodeId node = 0; node < read.nodes(); ++node) all += linked[node] ? "" : " " + read.labels[node];
    return all.substr(1);
  }
};

// `expected` is what Reading::result gives, or "!" and a part of the refusal.
struct Case {
  std::string text;
  std::string expected;
  ReadOptions options = {};
  std::string name = "g.txt";
};

inline void expect_all(const std::vector<Case>& cases) {
  for (const Case& one : cases) {
    const std::string result = Reading{one.text, one.options, one.name}.result();
    if (one.expected.starts_with('!')) {
      EXPECT_TRUE(result.starts_with("refused: " + one.name) &&
                  result.find(one.expected.substr(1)) != std::string::npos)
          << one.text.substr(0, 300) << "\ngave " << result << "\nand not " << one.expected;
    } else {
      EXPECT_EQ(result, one.expected) << one.text;
    }
  }
}

inline void expect_note(Reading reading, std::string_view part) {
  reading.graph();
  EXPECT_NE(reading.notes.find(part), std::string::npos) << reading.text << "\ngave " << reading.notes;
}

inline void expect_no_note(Reading reading, std::string_view part) {
  reading.graph();
  EXPECT_EQ(reading.notes.find(part), std::string::npos) << reading.text << "\ngave " << reading.notes;
}

// Options from words: "undirected normalized independent columns=2,3 header=no format=metis".
inline ReadOptions with(std::string_view words) {
  ReadOptions options;
  std::istringstream stream{std::string(words)};
  for (std::string word; stream >> word;) {
    std::istringstream value(word.substr(word.find('=') + 1));
    if (word.ends_with("directed")) {
      options.directed = word == "directed";
    } else if (word == "reverse") {
      options.reverse = true;
    } else if (word == "independent") {
      options.repeats = Repeats::Independent;
    } else if (word.starts_with("header=")) {
      options.header = value.str() == "yes";
    } else if (word.starts_with("format=")) {
      options.format = value.str();
    } else if (word.starts_with("encoding=") || word.starts_with("labels=")) {
      (word[0] == 'e' ? options.encoding : options.labels) = value.str();
    } else if (word.starts_with("columns=") || word.starts_with("missing=")) {
      for (std::string entry; std::getline(value, entry, ',');)
        (word[0] == 'c' ? options.columns : options.missing).push_back(entry);
    } else {
      options.probability = word;
    }
  }
  return options;
}

}  // namespace tcim
