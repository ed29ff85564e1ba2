"""Jobs that use the flags that the release at commit 60aa48c added. Add to them, but change none."""
import shutil

from program import TESTS, report
from released_jobs import HDF5, READERS, Job, echoed, evaluate, select

# They go with graph.csv: a wins b, c and d, e wins f, and the rival's r ties with a for d.
INPUTS = {
    "nodes.csv": "id,value,cost,other\na,1,9,1\ne,2,1,7\nf,4,1,7\n",
    "a.txt": "a\n",
    "b.txt": "b\n",
    "slow.csv": "source,target,days\n1,2,0.5\n1,3,2\n",
    "list.dat": "1 2 3\n2 3\n",
    "square.dat": ",1,2\n1,0,1\n2,0,0\n",
    "gexf.dat": '<gexf><graph defaultedgetype="directed"><nodes><node id="1"/><node id="2"/></nodes>'
                '<edges><edge source="1" target="2"/></edges></graph></gexf>\n',
    "many.txt": "".join(f"{node}\n" for node in range(1001)),
    "more.txt": "".join(f"{node}\n" for node in range(1001, 2002)),
    "most.txt": "".join(f"{node}\n" for node in range(2002, 3003)),
}
TIMES = {"--deadline": 2, "--head-start": 0.5, "--diffusion": "threshold"}
WEIGHTS = {"--probability": "weighted-cascade"}
USUAL = {"--objective": "spread", "--diffusion": "cascade", "--placement": "auto"}


def budgeted(options, values, **more):
    return Job("select", {"GRAPH": "graph.csv", "--costs": "nodes.csv", "--budget": 1.5, **options},
               {"parameters.budget": 1.5, "cost": 1, "costs": [1], **values}, **more)


JOBS = {
    "usual": select(USUAL, {"seeds": ["a", "e"], "sentinels": 0, "run.placement": "replicated"}),
    "rival-wins": select(*echoed({"--model": "rival-wins"})),
    "block": select({"--objective": "block", "--gains-out": "gains.csv"}, {"parameters.objective": "block"},
                    files={"gains.csv": b"seed,gain,saved\r\n"}),
    "own": select({"--own": "a.txt"}, {"parameters.own": ["a"]}),
    "candidates": select({"--candidates": "ours.txt", "--exclude": "a.txt"},
                         {"seeds": ["e"], "parameters.candidates": ["a", "e"], "parameters.exclude": ["a"]}),
    "values": select({"--values": "nodes.csv"}, {"seeds": ["e", "a"], "parameters.values.size": 3}),
    "value-column": Job("select", {"GRAPH": "graph.csv", "-k": 1, "--values": "nodes.csv", "--value-column": "cost"},
                        {"seeds": ["a"]}),
    "budget": budgeted({"--gains-out": "gains.csv"}, {"seeds": ["e"]},
                       files={"gains.csv": b"seed,gain,spread,cost\r\n"}),
    "cost-column": budgeted({"--cost-column": "other"}, {"seeds": ["a"]}),
    "times": select(TIMES | WEIGHTS, echoed(TIMES)[1]),
    "long-lists": Job("select", {"GRAPH": "large.h5", "-k": 1, "--samples": 100, "--own": "many.txt",
                                 "--candidates": "more.txt", "--exclude": "most.txt"},
                      {f"parameters.{name}.size": 1001 for name in ("own", "candidates", "exclude")}),
    "caveats": Job("select", {"GRAPH": "old/graph.h5", "--rival": "old/rival.txt", "--checkpoint": "old/checkpoint",
                              "--model": "wave", "-k": 2, "--epsilon": 0.5}),
    **{placement: select({"--placement": placement}, {"seeds": ["a", "e"], "run.placement": placement})
       for placement in ("replicated", "partitioned")},
    "evaluate-usual": evaluate(USUAL, {"gain": 6, "run.placement": "replicated"}),
    "evaluate-rival-wins": evaluate({"--model": "rival-wins"}, {"spread": 5, "rival_spread": 2}),
    "evaluate-block": evaluate({"--objective": "block"}, {"gain": 1, "rival_spread_before": 2}),
    "evaluate-own": evaluate({"--own": "b.txt"}, {"gain": 5, "spread": 6, "parameters.own": ["b"]}),
    "evaluate-long-list": Job("evaluate", {"GRAPH": "large.h5", "--seeds": "more.txt", "--own": "many.txt",
                                           "--runs": 2}, {"parameters.own.size": 1001}),
    "evaluate-values": evaluate({"--values": "nodes.csv", "--value-column": "other"}, {"spread": 15}),
    "evaluate-times": evaluate(TIMES | WEIGHTS | {"--timeline-out": "time.csv"}, echoed(TIMES)[1],
                               files={"time.csv": b"time,ours,rival,rival_before\r\n0,0,1,1\r\n0.5,2,1,1\r\n"}),
    **{f"evaluate-{placement}": evaluate({"--placement": placement, "--runs": 20}, {"run.placement": placement})
       for placement in ("replicated", "partitioned")},
    "convert-scratch": Job("convert", {"GRAPH": "graph.csv", "OUT": "out.h5", "--scratch": "whole"},
                           files={"out.h5": HDF5}),
    "generate-scratch": Job("generate", {"OUT": "out.h5", "--nodes": 50, "--edges": 200, "--scratch": "whole",
                                         "--memory": "64G"}, files={"out.h5": HDF5}),
    "generate-too-little-memory": Job("generate", {"OUT": "out.h5", "--nodes": 50, "--edges": 200, "--memory": 1},
                                      status=1),
    **{f"{command}-too-little-memory": Job(command, {"GRAPH": "pairs.txt", **rest, "--memory": 1}, status=1)
       for command, rest in READERS.items()},
    **{f"{command}-lengths": Job(command, {"GRAPH": "slow.csv", **rest, "--lengths": "days"},
                                 {"run.read.lengths": True}) for command, rest in READERS.items()},
    "info-reversed": Job("info", {"GRAPH": "graph.csv", "--reverse": True}, {"in_degree.max_at": "a"}),
}

READINGS = {
    "reverse": ("pairs.txt", {"--reverse": True}, {"graph.edges": 2}),
    **{name: (file, {"--format": name}, {"run.read.format": name, "graph.edges": edges}) for name, file, edges in (
        ("adjacency-list", "list.dat", 3), ("adjacency-matrix", "square.dat", 1), ("gexf", "gexf.dat", 1))},
}
READING_JOBS = {f"{command}-reads-{name}": Job(command, {"GRAPH": file, **rest, **options}, values)
                for command, rest in READERS.items() for name, (file, options, values) in READINGS.items()}


def write_inputs(folder):
    for name, text in INPUTS.items():
        (folder / name).write_text(text)
    report("generate", "large.h5", "--nodes", 3003, "--edges", 3003, cwd=folder)
    shutil.copytree(TESTS / "storage/version-1", folder / "old", ignore=shutil.ignore_patterns("same-seed"))
    return folder
