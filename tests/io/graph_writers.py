"""Writes one graph in every format and saved form, with no help from the product."""
import bz2
import collections
import csv
import gzip
import io
import lzma
import struct
import tarfile
import zipfile
from xml.sax.saxutils import escape, quoteattr

# Undirected: each of `edges` is (i, j, probability or None), with places in `labels`, and is listed once.
Graph = collections.namedtuple("Graph", "labels edges")


def rows(graph):
    return [[graph.labels[i], graph.labels[j], *([] if p is None else [p])] for i, j, p in graph.edges]


def table(graph, header=None, change=lambda number, row: row, **dialect):
    text = io.StringIO()
    writer = csv.writer(text, **{"lineterminator": "\n", **dialect})
    body = [change(number, row) for number, row in enumerate(rows(graph))]
    if header:
        writer.writerow(header[:len(body[0])])
    writer.writerows(body)
    return text.getvalue()


def networkx(graph):
    return "".join(f"{row[0]}\t{row[1]}\t{dict(zip(['weight'], row[2:]))}\n" for row in rows(graph))


def numbered(graph):
    return "".join(f"{i + 1} {j + 1}{'' if p is None else f' {p}'}\n" for i, j, p in graph.edges)


def matrix_market(graph):
    field = "pattern" if graph.edges[0][2] is None else "real"
    size = len(graph.labels)
    return (f"%%MatrixMarket matrix coordinate {field} symmetric\n{size} {size} {len(graph.edges)}\n"
            + numbered(graph))


def metis(graph):
    lists = [[] for _ in graph.labels]
    for i, j, p in graph.edges:
        lists[i] += [j + 1] + ([] if p is None else [p])
        lists[j] += [i + 1] + ([] if p is None else [p])
    header = [len(graph.labels), len(graph.edges)] + ([] if graph.edges[0][2] is None else [1])
    return "".join(" ".join(map(str, line)) + "\n" for line in [header, *lists])


def pajek(graph):
    vertices = "".join(f'{i + 1} "{label}" 0.5 0.5\n' for i, label in enumerate(graph.labels))
    return f"*Vertices {len(graph.labels)}\n{vertices}*Edges\n{numbered(graph)}"


def gml(graph):
    def spelled(label):
        return "".join(c if c.isascii() and c not in '&"' else f"&#{ord(c)};" for c in label)

    nodes = "".join(f'node [\n id {i}\n label "{spelled(label)}"\n]\n'
                    for i, label in enumerate(graph.labels))
    edges = "".join(f"edge [ source {i} target {j} {'' if p is None else f'weight {p}'} ]\n"
                    for i, j, p in graph.edges)
    return f"graph [\n{nodes}{edges}]\n"


def graphml(graph):
    def data(key, value):
        return "" if value is None else f"<data key={quoteattr(key)}>{escape(str(value))}</data>"

    nodes = "".join(f'<node id="n{i}">{data("d0", label)}</node>\n' for i, label in enumerate(graph.labels))
    edges = "".join(f'<edge source="n{i}" target="n{j}">{data("d1", p)}</edge>\n' for i, j, p in graph.edges)
    return ('<?xml version="1.0"?>\n<graphml>\n<key id="d0" for="node" attr.name="label"/>\n'
            '<key id="d1" for="edge" attr.name="weight"/>\n'
            f'<graph edgedefault="undirected">\n{nodes}{edges}</graph>\n</graphml>\n')


def gexf(graph):
    nodes = "".join(f'<node id="{i}" label={quoteattr(label)}/>\n' for i, label in enumerate(graph.labels))
    edges = "".join(f'<edge source="{i}" target="{j}"' + ("" if p is None else f' weight="{p}"') + "/>\n"
                    for i, j, p in graph.edges)
    return f"<gexf>\n<graph>\n<nodes>\n{nodes}</nodes>\n<edges>\n{edges}</edges>\n</graph>\n</gexf>\n"


def cells(graph):
    matrix = [[0] * len(graph.labels) for _ in graph.labels]
    for i, j, p in graph.edges:
        matrix[i][j] = matrix[j][i] = p or 1
    return matrix


def labelled_matrix(graph):
    text = io.StringIO()
    body = [[label, *row] for label, row in zip(graph.labels, cells(graph))]
    csv.writer(text, lineterminator="\n").writerows([["", *graph.labels], *body])
    return text.getvalue()


def dense_matrix_market(graph):
    size = len(graph.labels)
    lower = "".join(f"{cell}\n" for i, row in enumerate(cells(graph)) for cell in row[i:])
    return f"%%MatrixMarket matrix array real symmetric\n{size} {size}\n{lower}"


def decimal_commas(number, row):
    return row[:2] + [str(p).replace(".", ",") for p in row[2:]] + [""]


HEADER = ["source", "target", "weight"]

# A file name, and its writer. Those named "undeclared" do not say that they are undirected.
NAMED_FORMATS = {
    "undeclared.csv": table,
    "undeclared-snap.txt": lambda g: "# Nodes: 3\n# FromNodeId\tToNodeId\n" + table(g, delimiter="\t"),
    "undeclared-spaces.txt": lambda g: table(g, delimiter=" ").replace("\n", " # seen\n\n", 1),
    "undeclared-quoted.csv": lambda g: table(g, HEADER, quoting=csv.QUOTE_ALL),
    "undeclared-pandas.csv": lambda g: table(g, ["", *HEADER], lambda number, row: [number, *row]),
    "undeclared-r.txt": lambda g: table(g, ["from", "to", "p"][:len(rows(g)[0])], delimiter=" ",
                                        change=lambda number, row: [str(number + 1), *row],
                                        quoting=csv.QUOTE_NONNUMERIC),
    "undeclared-excel.csv": lambda g: "Friends;;\n;;\n" + table(
        g, ["TARGET", "SOURCE", "Weight"][:len(rows(g)[0])] + [""], decimal_commas, delimiter=";") + ";;\n",
    "undeclared-networkx.txt": networkx,
    "gephi.csv": lambda g: table(g, ["Type", "Id", *HEADER], lambda place, row: ["Undirected", place, *row]),
    "out.konect": lambda g: "% sym positive\n% 1 2 3\n" + table(g, delimiter=" "),
    "repository.edges": lambda g: "% undirected\n" + table(g),
    "pajek.net": pajek,
    "graph.gml": gml,
    "graph.graphml": graphml,
    "graph.gexf": gexf,
    "matrix.csv": labelled_matrix,
}

# For the labels 1, 2, ...
NUMBERED_FORMATS = {
    "undeclared-counts.txt": lambda g: f"{len(g.labels)} {len(g.edges)}\n{numbered(g)}",
    "undeclared-floats.txt": lambda g: table(g, change=lambda number, row: list(map(float, row))),
    "matrix.mtx": matrix_market,
    "dense.mtx": dense_matrix_market,
    "metis.graph": metis,
}

SAVED_FORMS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "windows-1252": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "bare-cr": lambda text: text.replace("\n", "\r").encode(),
    "no-final-newline": lambda text: text.rstrip("\n").encode(),
}


def as_zip(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def as_tar(members, compression=""):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode=f"w:{compression}") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return data.getvalue()


def as_zstd(data):
    """One frame with one raw block (RFC 8878), since Python has no zstd."""
    assert len(data) < 1 << 17
    last_raw_block = struct.pack("<I", len(data) << 3 | 1)[:3]
    return b"\x28\xb5\x2f\xfd\xa0" + struct.pack("<I", len(data)) + last_raw_block + data


# A suffix, and what packs the file (name, data).
PACKINGS = {
    ".gz": lambda name, data: gzip.compress(data[:20]) + gzip.compress(data[20:]) + bytes(3),
    ".bz2": lambda name, data: bz2.compress(data),
    ".xz": lambda name, data: lzma.compress(data),
    ".zst": lambda name, data: as_zstd(data),
    ".zip": lambda name, data: as_zip({"readme.html": b"<html>", f"d/{name}": data, f"d/._{name}": b"x"}),
    ".tar": lambda name, data: as_tar({f"{name}.gz": gzip.compress(data)}),
    ".tar.bz2": lambda name, data: as_tar({"d/meta.x": b"x", f"d/{name}": data, "d/README.x": b"x"}, "bz2"),
}
