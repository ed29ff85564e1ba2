"""What a checkpoint folder holds, by the format page."""
import collections
import functools
import os
import struct

import h5py
import numpy
import xxhash
from manual import format_page_function

STREAMS = ["estimate", "refine", "select", "validate"]
Piece = collections.namedtuple("Piece", "begin end stream file row")


def files(folder):
    names = os.listdir(folder) if folder.exists() else []
    return sorted(folder / name for name in names if name.endswith(".h5") and name != "checkpoint.h5")


@functools.cache  # A file never changes.
def pieces_in(file):
    if not file.name.startswith("samples-"):
        stream, begin, end = file.stem.split("-")[:3]
        return [Piece(int(begin), int(end), stream, file, 0)]
    with h5py.File(file, locking=False) as content:
        index = content["index"][:].reshape(-1, 9).tolist()
    return [Piece(begin, end, STREAMS[stream], file, row) for row, (stream, begin, end, *_) in enumerate(index)]


def pieces(folder, stream=""):
    return sorted(piece for file in files(folder) for piece in pieces_in(file) if piece.stream.startswith(stream))


def read_samples(folder, stream=""):
    """In their order, however many pieces the threads made of them."""
    read = format_page_function("read_samples")
    return [sample for piece in pieces(folder, stream) for sample in read(piece.file, piece.row)]


def samples_in(some_pieces):
    return sum(piece.end - piece.begin for piece in some_pieces)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def rewrite(path, change=lambda piece, nodes: nodes, sampler_version=None):
    """Gives a file's pieces other `nodes`, under the right checksums and name."""
    stored = pieces_in(path)
    with h5py.File(path, "r+") as file:
        index, rest, words = file["index"][:].reshape(-1, 9), file["words"][:], []
        for piece, row in zip(stored, index):
            nodes, others, rest = numpy.split(rest, [int(row[5]), int(row[5:8].sum())])
            words.append(numpy.concatenate([numpy.array(change(piece, nodes), "u4"), others]))
            row[5], row[8] = len(words[-1]) - len(others), xxhash.xxh3_64_intdigest(words[-1].tobytes())
        del file["words"]
        file["index"][:], file["words"] = index.ravel(), numpy.concatenate(words)
        if sampler_version is not None:
            file.attrs["sampler_version"] = numpy.uint64(sampler_version)
        name = xxhash.xxh3_64_intdigest(struct.pack("<Q", file.attrs["sampler_version"]) + index.tobytes()) | 1
    path.rename(path.with_name(f"samples-{name:016x}.h5"))
