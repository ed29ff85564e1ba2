// Work from file to file. No machine needs room for the edges, and every rank gets the report.
#pragma once

#include <filesystem>

#include "tcim/graph.hpp"

namespace tcim {

/// Reads a graph and stores it as HDF5.
TCIM_API Report convert_file(const std::filesystem::path& from, const std::filesystem::path& to,
                             const ReadOptions& reading = {}, const SaveOptions& saving = {},
                             const Context& context = {});

/// Generates a graph and saves it.
TCIM_API Report generate_file(const std::filesystem::path& to, const GenerateOptions& options,
                              const SaveOptions& saving = {}, const Context& context = {});

/// Says what a graph's file, or a checkpoint's folder, holds.
TCIM_API Report describe_file(const std::filesystem::path& path, const ReadOptions& reading = {},
                              const Context& context = {});

}  // namespace tcim
