#include "storage/checkpoint_folder.hpp"

#include <unistd.h>

#include <algorithm>
#include <chrono>

#include "base/text.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view kManifest = "checkpoint.h5";
constexpr std::string_view kManifestFormat = "checkpoint";

// Nothing for a damaged file. A whole file that is no part of a checkpoint is refused.
std::optional<CheckpointIdentity> identity_in(const fs::path& file) {
  try {
    const Hdf5Reader reader(file, "");
    if (!reader.format(kCheckpointVersion).starts_with(kManifestFormat)) {
      refuse("{} is not part of a tcim checkpoint; give <<checkpoint>> a new or empty folder", file.string());
    }
    return CheckpointIdentity::read(reader);
  } catch (const DamagedFile&) {
    return std::nullopt;
  }
}

void refuse_if_different(const fs::path& folder, const CheckpointIdentity& stored,
                         const CheckpointIdentity& own) {
  std::string differences;
  const auto add = [&](const std::string& text) {
    differences += (differences.empty() ? "" : " and ") + text;
  };
  if (stored.graph_fingerprint != own.graph_fingerprint || stored.nodes != own.nodes) {
    add(fmt::format("another graph (fingerprint {:016x}, not {:016x})", stored.graph_fingerprint,
                    own.graph_fingerprint));
  }
  const QuestionIdentity& asked = stored.question;
  // Another graph numbers the rival's seeds in another way.
  if (differences.empty() && asked.rival_checksum != own.question.rival_checksum)
    add(fmt::format("another rival (one of {})", counted(asked.rival_seeds, "seed")));
  if (asked.model != own.question.model)
    add(fmt::format("another model ({}, not {})", asked.model, own.question.model));
  if (stored.seed != own.seed) add(fmt::format("another <<seed>> ({}, not {})", stored.seed, own.seed));
  if (differences.empty()) return;
  refuse(
      "the checkpoint {} was made with {}; run the job that made it, or delete it, or give <<checkpoint>> "
      "another folder",
      folder.string(), differences);
}

// What a killed job left half written. A young one may belong to a job that is running.
void remove_old_temporaries(const fs::path& folder) {
  const auto cutoff = fs::file_time_type::clock::now() - std::chrono::hours(24);
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (OutputFile::is_temporary(entry) && entry.last_write_time(ignored) < cutoff)
      fs::remove(entry, ignored);
  }
}

}  // namespace

CheckpointFolder CheckpointFolder::survey(const fs::path& folder) {
  CheckpointFolder found;
  std::string stranger;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string file = entry.path().filename().string();
    if (std::optional<PieceName> name = PieceName::parse(file)) {
      std::error_code vanished;
      name->bytes = entry.file_size(vanished);
      if (!vanished) found.pieces.push_back(*name);
    } else if (file != kManifest && file != "lost+found" && !file.ends_with(".h5.damaged") &&
               !OutputFile::is_temporary(file)) {
      stranger = file;
    }
  }
  if (error)
    refuse("cannot read the checkpoint folder {}: {}; check its name and rights", folder.string(),
           error.message());
  std::sort(found.pieces.begin(), found.pieces.end(), [](const PieceName& a, const PieceName& b) {
    return std::pair(a.range.begin, b.range.end) < std::pair(b.range.begin, a.range.end);
  });

  const bool has_manifest = fs::exists(folder / kManifest);
  if (has_manifest) found.identity = identity_in(folder / kManifest);
  found.manifest_is_whole = found.identity.has_value();
  for (auto piece = found.pieces.begin(); !found.identity && piece != found.pieces.end(); ++piece) {
    found.identity = identity_in(folder / piece->file());
  }
  if (has_manifest && found.pieces.empty() && !looks_like_hdf5(folder / kManifest)) stranger = kManifest;
  if (!found.identity && !stranger.empty()) {
    refuse("{} is not a tcim checkpoint: it holds '{}'; a checkpoint needs a new or empty folder",
           folder.string(), stranger);
  }
  return found;
}

CheckpointFolder CheckpointFolder::claim(const fs::path& folder, const CheckpointIdentity& identity) {
  check_checkpoint_folder(folder);
  const bool had_manifest = fs::exists(folder / kManifest);
  CheckpointFolder found = survey(folder);
  if (found.identity) refuse_if_different(folder, *found.identity, identity);
  if (!found.manifest_is_whole) {
    Hdf5Writer manifest(folder / kManifest, kManifestFormat, kCheckpointVersion);
    identity.write(manifest);
    manifest.close();
    had_manifest ? manifest.write_arrays().commit() : manifest.write_arrays().commit_if_absent();
    // Another job may have claimed the folder in the meantime.
    refuse_if_different(folder, identity_in(folder / kManifest).value_or(identity), identity);
  }
  remove_old_temporaries(folder);
  return found;
}

void check_checkpoint_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    refuse("cannot make the checkpoint folder {}: {}; choose a place that you may write to", folder.string(),
           error.message());
  }
  CheckpointFolder::survey(folder);
  // Not by trying, which would touch a folder that may yet be refused.
  if (access(folder.c_str(), W_OK | X_OK) != 0) {
    refuse("cannot write to the checkpoint folder {}: {}; choose a place that you may write to",
           folder.string(), system_reason());
  }
}

}  // namespace tcim
