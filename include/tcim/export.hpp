#pragma once

/// Marks what the shared library exports.
#define TCIM_API __attribute__((visibility("default")))
