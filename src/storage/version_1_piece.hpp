// In version 1 of the checkpoint, each piece is a file, whose name says what it holds.
#pragma once

#include "storage/piece.hpp"

namespace tcim {

std::string version_1_name(const PieceRecord& piece);

// Nothing if the file is no such piece. The length of its samples is a guess from its size.
std::optional<StoredPiece> version_1_piece_in(const std::filesystem::directory_entry& file);

// Throws DamagedFile unless it is whole, and is what its name says.
Piece read_version_1_piece(const Hdf5Reader& file, const PieceRecord& name);

}  // namespace tcim
