"""Jobs that use every flag of release 0.1.0. Add to them, but change none: each stands for a user's script."""
import json
import pathlib
from dataclasses import dataclass, field

from checkpoints import pieces
from program import report, run

# In graph.csv every edge is live: a wins b, c and d, e wins f, and the rival's r ties with a for d.
INPUTS = {
    "graph.csv": "source,target,probability\na,b,1\na,c,1\na,d,1\ne,f,1\nr,d,1\n",
    "rival.txt": "r\n",
    "ours.txt": "a\ne\n",
    "one.txt": "1\n",
    "pairs.txt": "1 2 0.5\n1 2 0.5\n2 3 0.25\n",
    "named.csv": "p,q,r\n2,x,1\n3,y,1\n",
    "words.txt": "source target\n1 2\n",
    "matrix.dat": "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
    "metis.dat": "3 2\n2\n1 3\n2\n",
    "pajek.dat": "*Vertices 3\n*Arcs\n1 2\n2 3\n",
    "gml.dat": "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]\n",
    "graphml.dat": '<graphml><graph edgedefault="directed"><node id="1"/><node id="2"/>'
                   '<edge source="1" target="2"/></graph></graphml>\n',
}


@dataclass
class Job:
    command: str
    options: dict  # by their names in --help; True is a switch
    values: dict = field(default_factory=dict)  # that the JSON must have, by path
    files: dict = field(default_factory=dict)  # that must be written, each with its first bytes
    status: int = 0


def select(options, values, **more):
    return Job("select", {"GRAPH": "graph.csv", "--rival": "rival.txt", "-k": 2, **options},
               {"parameters.rival": ["r"], "parameters.k": 2, **values}, **more)


def evaluate(options, values, **more):
    return Job("evaluate", {"GRAPH": "graph.csv", "--seeds": "ours.txt", "--rival": "rival.txt", **options},
               {"parameters.seeds": ["a", "e"], "parameters.rival": ["r"], **values}, **more)


def echoed(options):
    """The options, and the JSON that repeats them."""
    return options, {"parameters." + name[2:].replace("-", "_"): value for name, value in options.items()}


HDF5 = b"\x89HDF"
JOBS = {
    "tcim": select({}, {"seeds": ["a", "e"], "parameters.algorithm": "tcim", "parameters.model": "coicm",
                        "parameters.epsilon": 0.1, "parameters.ell": 1, "parameters.seed": 1}),
    "tcim-wave": select(*echoed({"--algorithm": "tcim", "--model": "wave", "--epsilon": 0.2, "--ell": 2, "--seed": 7})),
    "samples": select({"--samples": 5000, "--model": "coicm", "--memory": "64G", "--seeds-out": "seeds.txt",
                       "--gains-out": "gains.csv"}, {"samples": 5000},
                      files={"seeds.txt": b"a\ne\n", "gains.csv": b"seed,gain,spread"}),
    "opim": select(*echoed({"--algorithm": "opim", "--model": "distance"})),
    "certify": select(*echoed({"--certify": 0.7, "--max-samples": 100000})),
    **{name: select(*echoed({"--algorithm": name, "--runs": 20}))
       for name in ("greedy-mc", "celf", "celf++", "single-discount")},
    "saving": select({"--checkpoint": "new", "--checkpoint-every": 60, "--time-limit": 3600}, {"seeds": ["a", "e"]},
                     files={"new/checkpoint.h5": HDF5}),
    "stopped": select({"--checkpoint": "new", "--time-limit": 0}, {}, files={"new/checkpoint.h5": HDF5}, status=75),
    "too-little-memory": select({"--memory": 1}, {}, status=1),
    "bad-interval": select({"--checkpoint": "new", "--checkpoint-every": -1}, {}, status=2),
    "evaluate": evaluate({"--model": "coicm", "--adoption-out": "nodes.csv"},
                         {"spread": 6, "rival_spread": 1, "runs": 50000}, files={"nodes.csv": b"label,ours,rival"}),
    "evaluate-distance": evaluate(*echoed({"--model": "distance", "--runs": 20, "--seed": 7})),
    "evaluate-once": evaluate(*echoed({"--model": "wave", "--runs": 1})),
    "convert": Job("convert", {"GRAPH": "graph.csv", "OUT": "out.h5", "--partitions": 2},
                   {"graph.edges": 5, "run.partitions": 2}, {"out.h5": HDF5}),
    "generate-text": Job("generate", {"OUT": "out.txt", "--nodes": 50, "--edges": 200, "--exponent": 2.5, "--seed": 7},
                         {"graph.nodes": 50, "parameters.edges": 200, "parameters.exponent": 2.5, "parameters.seed": 7},
                         {"out.txt": b""}),
    "generate-hdf5": Job("generate", {"OUT": "out.h5", "--nodes": 50, "--edges": 200, "--partitions": 2},
                         {"parameters.exponent": 2.3, "run.partitions": 2}, {"out.h5": HDF5}),
    "info": Job("info", {"GRAPH": "graph.csv"}, {"graph.nodes": 7, "out_degree.max": 3, "out_degree.max_at": "a"}),
    "info-checkpoint": Job("info", {"GRAPH": "whole"}, {"checkpoint.whole": True, "checkpoint.model": "coicm"}),
    "info-damaged": Job("info", {"GRAPH": "damaged"}, {"checkpoint.whole": False}),
}

# A file, the options to read it with, and what must come of it.
READINGS = {
    "undirected": ("pairs.txt", {"--undirected": True}, {"run.read.directed": False, "graph.edges": 4}),
    "directed": ("gml.dat", {"--directed": True}, {"run.read.directed": True, "graph.edges": 1}),
    "auto": ("words.txt", {"--probability": "auto", "--format": "auto", "--header": "auto"},
             {"run.read.probability": "weighted-cascade", "run.read.format": "edge-list", "graph.edges": 1}),
    **{rule: ("pairs.txt", {"--probability": rule}, {"run.read.probability": rule})
       for rule in ("weighted-cascade", "column", "normalized", "trivalency", "0.25")},
    **{meaning: ("pairs.txt", {"--repeats": meaning}, {"graph.edges": 2}) for meaning in ("merge", "independent")},
    "no-header": ("words.txt", {"--header": "no"}, {"graph.edges": 2}),
    "columns": ("named.csv", {"--header": "yes", "--columns": "r,1"}, {"graph.nodes": 3, "graph.edges": 2}),
    **{name: (file, {"--format": name}, {"run.read.format": name, "graph.edges": edges}) for name, file, edges in (
        ("edge-list", "pairs.txt", 2), ("matrix-market", "matrix.dat", 4), ("metis", "metis.dat", 4),
        ("pajek", "pajek.dat", 2), ("gml", "gml.dat", 2), ("graphml", "graphml.dat", 1))},
    "hdf5": ("stored.h5", {"--format": "hdf5"}, {"graph.edges": 2}),
}
READERS = {"select": {"-k": 1, "--samples": 10}, "evaluate": {"--seeds": "one.txt", "--runs": 2},
           "convert": {"OUT": "out.h5"}, "info": {}}
READING_JOBS = {f"{command}-reads-{name}": Job(command, {"GRAPH": file, **rest, **options}, values)
                for command, rest in READERS.items() for name, (file, options, values) in READINGS.items()}
# Only info shows what became of a repeated edge.
READING_JOBS |= {f"info-weighs-{meaning}": Job("info", {"GRAPH": "pairs.txt", "--probability": "column",
                                                        "--repeats": meaning}, {"probability.max": chance})
                 for meaning, chance in (("merge", 0.5), ("independent", 0.75))}


def write_inputs(folder):
    for name, text in INPUTS.items():
        (folder / name).write_text(text)
    report("convert", "pairs.txt", "stored.h5", cwd=folder)
    for algorithm in ("tcim", "opim"):
        report("select", "graph.csv", "-k", 2, "--algorithm", algorithm, "--checkpoint", "whole", cwd=folder)
    # The damaged piece leaves a gap before the whole one.
    for samples in (1000, 2000):
        report("select", "graph.csv", "-k", 2, "--samples", samples, "--checkpoint", "damaged", cwd=folder)
    pieces(folder / "damaged")[0].file.write_bytes(b"damaged")
    return folder


def run_with_flags(job, folder, more):
    words = []
    for name, value in {**job.options, **more}.items():
        words += [name] if value is True else [name, value] if name.startswith("-") else [value]
    return run(job.command, *words, cwd=folder)


def run_with_job_file(job, folder, more, table=False):
    """In a table named after the command, the keys have underscores for dashes."""
    keys = {name.lstrip("-").lower().replace("-", "_" if table else "-"): value
            for name, value in {**job.options, **more}.items()}
    lines = [f"[{job.command}]"] * table + [f"{key} = {json.dumps(value)}" for key, value in keys.items()]
    pathlib.Path(folder, "job.toml").write_text("\n".join(lines) + "\n")
    return run(job.command, "--config", "job.toml", cwd=folder)


TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "integer", float: "number",
         type(None): "null"}


def fields_of(value, path=""):
    """Every (path, JSON type) below `value`. The elements of an array `a` have the path `a[]`."""
    children = ([(f"{path}.{key}".lstrip("."), child) for key, child in value.items()] if isinstance(value, dict) else
                [(path + "[]", child) for child in value] if isinstance(value, list) else [])
    return {found for where, child in children for found in {(where, TYPES[type(child)]), *fields_of(child, where)}}
