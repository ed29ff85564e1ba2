"""What a checkpoint folder holds."""
import os
import struct

import h5py
import numpy
import xxhash


def pieces(folder, stream=""):
    names = os.listdir(folder) if folder.exists() else []
    return sorted(folder / name for name in names
                  if name.startswith(stream) and name.endswith(".h5") and name != "checkpoint.h5")


def samples_in(files):
    return sum(int(end) - int(begin) for begin, end in (file.stem.split("-")[1:3] for file in files))


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def reseal(piece, sampler_version=None):
    """Sets the checksum of a changed piece of the select stream, by the format page."""
    with h5py.File(piece, "r+") as file:
        if sampler_version is not None:
            file.attrs["sampler_version"] = numpy.uint64(sampler_version)
        head = struct.pack("<6Q", 2, *(file.attrs[name] for name in ("begin", "end", "sampler_version")), 0, 0)
        content = head + b"".join(bytes(file[name][:]) for name in ("nodes", "ties", "sentinels"))
        file.attrs["checksum"] = numpy.uint64(xxhash.xxh3_64_intdigest(content))
