"""What a checkpoint folder holds, by the names of its files."""
import os


def pieces(folder, stream=""):
    names = os.listdir(folder) if folder.exists() else []
    return sorted(folder / name for name in names
                  if name.startswith(stream) and name.endswith(".h5") and name != "checkpoint.h5")


def samples_in(files):
    return sum(int(end) - int(begin) for begin, end in (file.stem.split("-")[1:3] for file in files))


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}
