#include <unistd.h>

#include "sampling/checkpoint/checkpoint.hpp"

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
    add(fmt::format("another graph or other probabilities (fingerprint {:016x}, not {:016x})",
                    stored.graph_fingerprint, own.graph_fingerprint));
  }
  const QuestionIdentity& asked = stored.question;
  // Another graph numbers the rival's seeds in another way, and other chances are named below.
  constexpr std::size_t kChances = QuestionIdentity::kRivalChances;
  if (differences.empty() && asked.terms[kChances] == own.question.terms[kChances] &&
      asked.rival_checksum != own.question.rival_checksum)
    add(fmt::format("another rival (one of {})", counted(asked.rival_seeds, "seed")));
  for (std::size_t i = 0; i < asked.terms.size() && stored.graph_fingerprint == own.graph_fingerprint; ++i) {
    const std::string_view name = QuestionIdentity::kTermNames[i];
    if (asked.terms[i] == own.question.terms[i]) continue;
    const DiffusionModel* const diffusion = find_diffusion(static_cast<Diffusion>(asked.terms[i]));
    if (name == "objective" && asked.terms[i] < kObjectives.size()) {
      add(fmt::format("<<objective={}>>", kObjectives[asked.terms[i]].name));
    } else if (name == "diffusion" && diffusion != nullptr) {
      add(fmt::format("<<diffusion={}>>", diffusion->traits.name));
    } else {
      add(fmt::format("{} <<{}>>{}", asked.terms[i] == 0 ? "no" : "other", name,
                      name == "candidates" ? " or <<exclude>>" : ""));
    }
  }
  if (asked.model != own.question.model)
    add(fmt::format("another model ({}, not {})", asked.model, own.question.model));
  if (stored.seed != own.seed) add(fmt::format("another <<seed>> ({}, not {})", stored.seed, own.seed));
  if (differences.empty()) return;
  refuse(
      "the checkpoint {} was made with {}; run the job that made it, or delete it, or give <<checkpoint>> "
      "another folder",
      folder.string(), differences);
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    refuse("cannot make the checkpoint folder {}: {}; choose a place that you may write to", folder.string(),
           error.message());
  }
}

// Not by trying, which would touch a folder that may yet be refused.
void check_rights(const fs::path& folder) {
  if (access(folder.c_str(), W_OK | X_OK) == 0) return;
  refuse("cannot write to the checkpoint folder {}: {}; choose a place that you may write to",
         folder.string(), system_reason());
}

}  // namespace

bool CheckpointFolder::may_be(const fs::path& folder) {
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string file = entry.path().filename().string();
    if (file == kManifest || parse_piece_file_name(file) || version_1_piece_in(entry)) return true;
  }
  return error || fs::is_empty(folder, error);
}

CheckpointFolder CheckpointFolder::survey(const fs::path& folder) {
  CheckpointFolder found;
  std::string stranger;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string file = entry.path().filename().string();
    if (const std::optional<std::uint64_t> id = parse_piece_file_name(file)) {
      found.files.push_back(*id);
    } else if (const std::optional<StoredPiece> piece = version_1_piece_in(entry)) {
      found.version_1_pieces.push_back(*piece);
    } else if (file.starts_with("part-") && file.size() == part_folder_name(0).size() &&
               entry.is_directory()) {
      found.parts.push_back(entry);
    } else if (OutputFile::is_temporary(file)) {
      found.temporaries.push_back(entry);
    } else if (file != kManifest && file != "lost+found" && !file.ends_with(".h5.damaged")) {
      stranger = file;
    }
  }
  if (error)
    refuse("cannot read the checkpoint folder {}: {}; check its name and rights", folder.string(),
           error.message());
  std::sort(found.files.begin(), found.files.end());
  std::vector<std::string> names;
  names.reserve(found.files.size());
  for (const std::uint64_t id : found.files) names.push_back(piece_file_name(id));
  for (const StoredPiece& piece : found.version_1_pieces) names.push_back(piece.file());

  const bool has_manifest = fs::exists(folder / kManifest);
  if (has_manifest) found.identity = identity_in(folder / kManifest);
  found.manifest_is_whole = found.identity.has_value();
  for (auto name = names.begin(); !found.identity && name != names.end(); ++name)
    found.identity = identity_in(folder / *name);
  if (has_manifest && names.empty() && !looks_like_hdf5(folder / kManifest)) stranger = kManifest;
  if (!found.identity && !stranger.empty()) {
    refuse("{} is not a tcim checkpoint: it holds '{}'; a checkpoint needs a new or empty folder",
           folder.string(), stranger);
  }
  return found;
}

CheckpointFolder CheckpointFolder::claim(const fs::path& folder, const CheckpointIdentity& identity,
                                         const Readers& readers) {
  make_folder(folder);
  const bool had_manifest = fs::exists(folder / kManifest);
  CheckpointFolder found = survey(folder);
  check_rights(folder);
  if (found.identity) refuse_if_different(folder, *found.identity, identity);
  if (!found.manifest_is_whole) {
    Hdf5Writer manifest(folder / kManifest, kManifestFormat, kCheckpointVersion, readers);
    identity.write(manifest);
    manifest.close();
    had_manifest ? manifest.write_arrays().commit() : manifest.write_arrays().commit_if_absent();
    // Another job may have claimed the folder in the meantime.
    refuse_if_different(folder, identity_in(folder / kManifest).value_or(identity), identity);
  }
  std::ranges::for_each(found.temporaries, OutputFile::remove_if_abandoned);
  return found;
}

void check_checkpoint_folder(const fs::path& folder) {
  make_folder(folder);
  // A whole manifest spares the listing, which is slow on a parallel file system.
  if (std::error_code ignored; !fs::exists(folder / kManifest, ignored) || !identity_in(folder / kManifest))
    CheckpointFolder::survey(folder);
  check_rights(folder);
}

}  // namespace tcim
