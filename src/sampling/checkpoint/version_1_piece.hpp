// In version 1 of the checkpoint, each piece is a file, whose name says what it holds.
//
// The file is STREAM-BEGIN-END.h5, with the datasets `nodes` and `ties` and no sentinels. The attributes
// `stream`, `begin`, `end`, `scored_seeds` and `score` take the place of `index`. The name of a `refine`
// piece also ends in its `scored_seeds`. Its `checksum` covers the stream's number, `begin`, `end`,
// `sampler_version`, `scored_seeds` or 0, `score` or 0, `nodes` and `ties`.
#pragma once

#include "sampling/checkpoint/piece.hpp"

namespace tcim {

std::string version_1_name(const PieceRecord& piece);

// Nothing if the file is no such piece. The length of its samples is a guess from its size.
std::optional<StoredPiece> version_1_piece_in(const std::filesystem::directory_entry& file);

// Throws DamagedFile unless it is whole, and is what its name says.
Piece read_version_1_piece(const Hdf5Reader& file, const PieceRecord& name);

}  // namespace tcim
