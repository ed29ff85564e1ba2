"""learn, against a plain maximisation, simulated logs and two public ones."""
import collections
import csv
import datetime
import gzip
import heapq
import json
import math
import random
import subprocess
import sys

import numpy
import pytest
from program import ROOT, answer, refusal, report, run


def write(file, header, rows):
    with open(file, "w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows([header.split(","), *rows])
    return file


def rows_of(file):
    with (gzip.open if file.suffix == ".gz" else open)(file, "rt", newline="", encoding="utf-8") as stream:
        return list(csv.reader(stream))[1:]


def probabilities_in(file):
    return {(source, target): float(chance) for source, target, chance, _ in rows_of(file) if target}


def random_edges(nodes, edges, seed=1):
    draw = random.Random(seed)
    ends = ((str(int(nodes * draw.random() ** 2)), str(draw.randrange(nodes))) for _ in range(edges))
    return {edge: draw.choice([0.02, 0.05, 0.1, 0.3]) for edge in ends if edge[0] != edge[1]}


def simulated(edges, items, outside, latest=5):
    """Each item has three starters. Others adopt a step after a neighbour, or from outside by the time `latest`."""
    draw, out, rows = numpy.random.default_rng(2), collections.defaultdict(list), []
    for (source, target), chance in edges.items():
        out[source].append((target, chance))
    nodes = sorted({node for edge in edges for node in edge})
    for item in range(items):
        due = [(0, nodes[place]) for place in draw.choice(len(nodes), 3, replace=False)]
        due += [(int(draw.integers(latest)) + 1, nodes[place])
                for place in (draw.random(len(nodes)) < outside).nonzero()[0]]
        heapq.heapify(due)
        times = {}
        while due:
            time, node = heapq.heappop(due)
            for target, chance in [] if node in times else out[node]:
                if draw.random() < chance:
                    heapq.heappush(due, (time + 1, target))
            times.setdefault(node, time)
        rows += [(f"i{item}", user, time) for user, time in times.items()]
    return rows


def learned(folder, edges, rows, *options, **keywords):
    return report("learn", write(folder / "graph.csv", "source,target", edges), folder / "out.csv", "--log",
                  write(folder / "log.csv", "item,user,time", rows), *options, **keywords)


def trials_of(edges, rows):
    """For each item and exposed user: its adoption's time or None, and each trial's edge and time."""
    out, items = collections.defaultdict(list), collections.defaultdict(dict)
    for source, target in edges:
        out[source].append(target)
    for item, user, time in rows:
        items[item][user] = min(float(time), items[item].get(user, math.inf))
    exposures = collections.defaultdict(list)
    for item, times in items.items():
        for user, time in times.items():
            for target in out[user]:
                if times.get(target, math.inf) > time:
                    exposures[item, target].append(((user, target), time))
    return items, exposures


def maximum(function, point):
    """Golden sections along each axis, and then along the whole move of the round."""
    def along(point, direction):
        low, high, ratio = -1.0, 1.0, (5 ** 0.5 - 1) / 2
        for _ in range(26):
            left, right = high - ratio * (high - low), low + ratio * (high - low)
            rises = function(point + left * direction) < function(point + right * direction)
            low, high = (left, high) if rises else (low, right)
        return point + (low + high) / 2 * direction
    for _ in range(200):
        start = point
        for axis in numpy.eye(len(point)):
            point = along(point, axis)
        point = along(point, 10 * (point - start))
        if function(point) - function(start) < 1e-8:
            break
    return point


@pytest.mark.parametrize("window", [math.inf, 1])
def test_a_tiny_fit_is_the_maximum(tmp_path, window):
    edges = {edge: 0.3 for edge in random_edges(9, 26, seed=5)}
    rows = simulated(edges, 60, 0.15)
    found = learned(tmp_path, edges, rows, "--strength", 2, "--directed", *["--window", window] * (window < math.inf))
    items, exposures = trials_of(edges, rows)
    order, nodes = list(edges), {node for edge in edges for node in edge}
    parents, failed, unadopted = [], numpy.zeros(len(order)), 0
    for item, times in items.items():
        for user in nodes:
            causes = [edge for edge, time in exposures[item, user] if times.get(user, math.inf) - time <= window
                      and user in times]
            failed += [edge in dict(exposures[item, user]) and edge not in causes for edge in order]
            unadopted += user not in times
            if times.get(user, 0) > 0:
                parents.append([edge in causes for edge in order])
    parents = numpy.array(parents, float)

    def likelihood(chances, outside):
        missed = numpy.log1p(-chances)
        return (numpy.log1p(-(1 - outside) * numpy.exp(parents @ missed)).sum() + failed @ missed
                + unadopted * math.log1p(-outside))
    features = numpy.array([[1, *(math.log(sum(other[end] == edge[end] for other in order)) for end in (1, 0))]
                            for edge in order])

    def means(weights):
        return (1 - numpy.exp(-numpy.exp(features @ weights[:3]))).clip(1e-9, 1 - 1e-9)

    def logistic(point):
        return 1 / (1 + numpy.exp(-point))
    weights = maximum(lambda point: likelihood(means(point), logistic(point[3])), numpy.array([-1.0, 0, 0, -2]))
    assert [found["prior"][name] for name in ("intercept", "in_degree", "out_degree")] == pytest.approx(
        weights[:3], abs=0.003)

    def posterior(point):
        chances = logistic(point[1:])
        return likelihood(chances, logistic(point[0])) + sum(
            2 * numpy.log(chances) + (2 / means(weights) - 2) * numpy.log1p(-chances))
    best = logistic(maximum(posterior, numpy.full(1 + len(order), -1.0)))
    chances = probabilities_in(tmp_path / "out.csv")
    assert [found["outside_rate"], *(chances[edge] for edge in order)] == pytest.approx(best, abs=0.001)
    counts = collections.Counter(edge for trials in exposures.values() for edge, _ in trials)
    assert {(row[0], row[1]): int(row[3]) for row in rows_of(tmp_path / "out.csv")} == {
        edge: counts[edge] for edge in order}
    assert found["log"]["unexposed_share"] == pytest.approx(1 - parents.any(axis=1).sum() / len(rows))


def test_the_error_falls_and_the_forecast_holds(tmp_path):
    edges, errors = random_edges(1000, 4000), []
    rows = simulated(edges, 20000, 0.002)
    for items in (200, 2000, 20000):
        found = learned(tmp_path, edges, [row for row in rows if int(row[0][1:]) < items])
        chances = probabilities_in(tmp_path / "out.csv")
        errors.append(sum(abs(chances[edge] - truth) for edge, truth in edges.items()) / len(edges))
    assert errors[0] > 1.3 * errors[1] > 2.5 * errors[2]
    assert found["outside_rate"] == pytest.approx(0.002, rel=0.1)
    scores = {score["name"]: score for score in found["held_out"]}
    assert list(scores) == ["learned", "prior", "constant", "weighted-cascade", "no-graph"]
    assert max(scores, key=lambda name: scores[name]["log_likelihood"]) == "learned"
    deciles = scores["learned"]["calibration"]
    predicted, observed = ([decile[side] * decile["exposures"] for decile in deciles]
                           for side in ("predicted", "observed"))
    assert len(deciles) == 10 and sum(observed) == pytest.approx(sum(predicted), rel=0.03)
    assert observed[-1] == pytest.approx(predicted[-1], rel=0.1)
    picked = report("select", tmp_path / "out.csv", "-k", 10, "--seeds-out", tmp_path / "seeds.txt")
    truth = write(tmp_path / "truth.csv", "source,target,probability", [(*edge, p) for edge, p in edges.items()])
    assert picked["spread"] == pytest.approx(report("evaluate", truth, "--seeds", tmp_path / "seeds.txt")["spread"],
                                             rel=0.1)


def test_the_scores_of_weighted_cascade_need_no_fit(tmp_path):
    edges = random_edges(100, 600)
    rows = simulated(edges, 60, 0.01)
    degrees = collections.Counter(target for _, target in edges)
    expected = scores_of({edge: 1 / degrees[edge[1]] for edge in edges}, rows, 0)
    score = learned(tmp_path, edges, rows)["held_out"][3]
    assert score["log_likelihood"] == pytest.approx(expected[0], rel=1e-6)
    assert score["auc"] == pytest.approx(expected[1], abs=0.002)


def test_a_window_leaves_late_adoptions_to_the_outside(tmp_path):
    edges = random_edges(1000, 3000)
    found = learned(tmp_path, edges, simulated(edges, 5000, 0.003, latest=1000), "--window", 1)
    assert found["outside_rate"] == pytest.approx(0.003, rel=0.1)
    assert sum(probabilities_in(tmp_path / "out.csv").values()) == pytest.approx(sum(edges.values()), rel=0.1)


def as_date(step, form):
    moment = datetime.datetime(2023, 12, 31, 20, tzinfo=datetime.timezone.utc) + datetime.timedelta(hours=step)
    zone = datetime.timezone(datetime.timedelta(minutes=[330, -480, 0][form % 3]))
    return moment.astimezone(zone).isoformat("T "[form % 2]).replace("+00:00", ".000Z")


@pytest.mark.parametrize("name", ["out.csv", "out.h5"])
def test_the_file_is_the_same_however_it_is_made(tmp_path, name):
    edges = random_edges(400, 2400)
    rows = simulated(edges, 100, 0.004)
    graph, out = write(tmp_path / "graph.csv", "source,target", edges), tmp_path / name

    def made(rows, *options, header="item,user,time", **keywords):
        found = answer("learn", graph, out, "--log", write(tmp_path / "log.csv", header, rows), *options, **keywords)
        del found["parameters"]
        return found, out.read_bytes() if name == "out.csv" else answer("info", out)
    expected = made(rows, "--threads", 1, "--window", 2)
    later = [(item, user, time + 5) for item, user, time in rows[::7]]
    shuffled = random.Random(1).sample(rows + later, len(rows + later))
    assert made(shuffled, "--threads", 3, "--window", 2, ranks=3) == expected
    dated = [(as_date(time, form), "x", user, item) for form, (item, user, time) in enumerate(shuffled)]
    assert made(dated, "--threads", 4, "--window", "2h", header="created_at,note,user_id,Hashtag") == expected


def test_every_label_and_length_comes_back(tmp_path):
    labels = ["@ash", "'@ash", "=1+1", "NA", "a;b", "a", "b", " pad ", 'say "hi"', "#tag", "7.0", "7", "-", "é, ü"]
    graph = tmp_path / "graph.graphml"
    nodes = "".join(f"<node id='{label}'/>" if '"' in label else f'<node id="{label}"/>'
                    for label in [*labels, "Total", "x: y"])
    quoted = [f"'{label}'" if '"' in label else f'"{label}"' for label in labels]
    graph.write_text('<graphml><key id="d" for="edge" attr.name="days" attr.type="double"/>'
                     f'<graph edgedefault="directed">{nodes}' + "".join(
                         f'<edge source={source} target={target}><data key="d">{1 + (i + j) % 3 / 2}</data></edge>'
                         for i, source in enumerate(quoted) for j, target in enumerate(quoted) if (i - j) % 4 == 1)
                     + "</graph></graphml>", encoding="utf-8")
    log = write(tmp_path / "log.csv", "hashtag,user,time",
                [(f"#{item}", user, time) for item in "xy" for time, user in enumerate(labels[4:7] + labels[:2])])
    for name in ("out.csv", "out.h5"):
        assert report("learn", graph, tmp_path / name, "--log", log, "--lengths", "days")["log"]["adoptions"] == 10
    stored = answer("info", tmp_path / "out.h5")
    assert stored == answer("info", tmp_path / "out.csv", "--lengths", "length")
    assert stored["graph"] == answer("info", graph)["graph"]
    assert not [cell for row in rows_of(tmp_path / "out.csv") for cell in row if cell[:1] in ("@", "=")]


def test_ids_that_went_through_floats_stay_one_node(tmp_path):
    (tmp_path / "saved.csv").write_text("source,target,probability,trials\n1,2.0,0.5,4\n2,3.0,0.25,4\n4,,,\n")
    assert answer("info", tmp_path / "saved.csv")["graph"] == {"nodes": 4, "edges": 2}


@pytest.mark.parametrize("text", [
    "\ufeffitem,user,time\r\nx,1,0\r\nx,2,1.5\r\n\r\n", "Export of May\n\nUser;Product;Date\n1;x;0\n2;x;1,5\n",
    "# a comment\nitem\tuser\ttime\n#x\t1.0\t2024-02-28\n#x\t2.0\t2024/02/29 9:30\n",
    ",item,user,time\n0,x,1,0\n,item,user,time\n1,x,2,1\n2,y,99,1\n", "url account ts\nx 1 -5\nx 2 1e3\nx 2 2e3"])
def test_logs_as_people_save_them(tmp_path, text):
    (tmp_path / "log.csv").write_text(text, encoding="utf-8")
    found = report("learn", write(tmp_path / "graph.csv", "source,target", ["12", "23"]), tmp_path / "out.csv",
                   "--log", tmp_path / "log.csv")
    assert found["log"] == {"items": 1, "adoptions": 2, "unknown_users": int("99" in text), "unexposed_share": 0.5}


@pytest.mark.parametrize("rows, options, words", [
    ("x,1,0\nx,2,soon", [], "line 3: the time 'soon' cannot be read"),
    ("x,1,2023-02-28\nx,2,2023-02-29", [], "line 3: the time '2023-02-29' cannot be read"),
    ("x,1,03/04/2024", [], "line 2: the date '03/04/2024' may have its day or its month first"),
    ("x,1,0\nx,2,2024-01-01", [], "line 3: '2024-01-01' is a date with no zone"),
    ("x,1,0\nx,,1", [], "line 3: the user is missing"),
    ("x,1,0\nx,2", [], "line 3: the time is missing"),
    ("x,1,0\nNA,2,1", [], "line 3: the item is missing"),
    ("x,1,0\nx,y,2,1", [], "line 3: 'x,y,2,1' has 4 fields"),
    ("x,2,0\nx,1,1", [], "nobody in the log adopts an item after an in-neighbour"),
    ("x,1,0\nx,u2,1\nx,u3,2", [], "2 of its 3 rows have a user who is not in the graph, such as 'u2'"),
    ("", [], "has no adoption"),
    ("x,1,0\nx,2,1", ["--window", "36h"], "a number in their own unit"),
    ("x,1,2024-01-01\nx,2,2024-01-02", ["--window", 3], "give --window a unit"),
    ("x,1,0\nx,2,1", ["--window", "1m"], "is no length of time"),
    ("x,1,0\nx,2,1", ["--log-columns", "item,who,time"], "does not name three different columns"),
    ("x,1,0\nx,2,1", ["--strength", 0], "out of range")])
def test_bad_input_leaves_the_old_output(tmp_path, rows, options, words):
    (tmp_path / "log.csv").write_text(f"item,user,time\n{rows}\n")
    (tmp_path / "out.csv").write_text("old")
    assert words in refusal("learn", write(tmp_path / "graph.csv", "source,target", ["12", "23"]), "out.csv", "--log",
                            "log.csv", *options, cwd=tmp_path, ranks=1 + ("soon" in rows or "nobody" in words))
    assert (tmp_path / "out.csv").read_text() == "old"


def test_a_log_with_no_header_needs_its_columns_and_stays_private(tmp_path):
    (tmp_path / "log.txt").write_text("1 5 0\n2 5 1\n")
    (tmp_path / "log.txt").chmod(0o600)
    job = ["learn", write(tmp_path / "graph.csv", "source,target", ["12", "23"]), "--log", tmp_path / "log.txt"]
    assert "--log-columns 1,2,3" in refusal(*job, tmp_path / "out.csv")
    assert "would be overwritten" in refusal(*job, tmp_path / "log.txt")
    done = run(*job, tmp_path / "out.csv", "--log-columns", "2,1,3")
    assert "from 2 adoptions of 1 item" in done.stdout and "Nothing was held out" in done.stdout
    assert (tmp_path / "out.csv").stat().st_mode & 0o077 == 0


def test_a_graph_that_points_the_wrong_way_is_refused(tmp_path):
    edges = random_edges(200, 1000)
    expected = learned(tmp_path, edges, simulated(edges, 100, 0.002))
    job = ["learn", write(tmp_path / "turned.csv", "target,source", edges), tmp_path / "other.csv", "--log",
           tmp_path / "log.csv"]
    assert "pass --reverse" in refusal(*job, ranks=2)
    assert report(*job, "--reverse")["held_out"] == expected["held_out"]
    assert report(*job, "--directed")["held_out"] != expected["held_out"]


@pytest.mark.measures_memory
def test_it_keeps_to_the_memory_limit(tmp_path):
    report("generate", tmp_path / "graph.h5", "--nodes", 500000, "--edges", 4000000)
    log = write(tmp_path / "log.csv", "item,user,time", [(0, user, user) for user in range(20000)])
    job = ["learn", tmp_path / "graph.h5", tmp_path / "out.h5", "--log", log, "--memory"]
    assert "learning takes each rank" in refusal(*job, "64M", status=1)
    assert report(*job, "160M")["run"]["peak_bytes"] < 160 << 20


def test_the_calibration_is_drawn(tmp_path):
    edges = random_edges(100, 600)
    (tmp_path / "fit.json").write_text(json.dumps(learned(tmp_path, edges, simulated(edges, 60, 0.01))))
    subprocess.run([sys.executable, ROOT / "jobs" / "plot.py", "fit.json", "-o", "fit.svg"], cwd=tmp_path, check=True,
                   timeout=120)
    assert all(words in (tmp_path / "fit.svg").read_text() for words in ("no-graph", "learned", "by decile"))


def scores_of(chances, rows, outside):
    items, exposures = trials_of(chances, rows)
    predicted = numpy.array([1 - (1 - outside) * math.prod(1 - chances[edge] for edge, _ in trials)
                             for trials in exposures.values()]).clip(1e-6, 1 - 1e-6).round(12)
    adopts = numpy.array([user in items[item] for item, user in exposures])
    failures = numpy.sort(predicted[~adopts])
    below = sum(failures.searchsorted(predicted[adopts], side) for side in ("left", "right")) / 2
    return numpy.log(numpy.where(adopts, predicted, 1 - predicted)).mean(), below.mean() / len(failures)


@pytest.mark.parametrize("name, likelihood, auc, helps", [("android", -0.0637, 0.825, False),
                                                          ("christianity", -0.0806, 0.840, True)])
def test_on_the_public_logs(tmp_path, shared, name, likelihood, auc, helps):
    edges, train, test = (shared / "data" / "cascades" / f"{name}.{part}.csv.gz" for part in ("edges", "train", "test"))
    done = run("learn", edges, tmp_path / "out.csv", "--log", train, "-o", tmp_path / "fit.json")
    assert ("predicts who adopts better" in done.stdout) == helps, done.stderr
    scores = scores_of(probabilities_in(tmp_path / "out.csv"), rows_of(test),
                       json.loads((tmp_path / "fit.json").read_text())["outside_rate"])
    assert scores[0] > likelihood - 0.001 and scores[1] > auc - 0.005
    turned = write(tmp_path / "turned.csv", "target,source", rows_of(edges))
    assert "pass --reverse" in refusal("learn", turned, tmp_path / "other.csv", "--log", train)
