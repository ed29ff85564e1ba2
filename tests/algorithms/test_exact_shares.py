"""Groups, scenarios and removed nodes on tiny graphs, against every world and every allowed seed set."""
import collections
import dataclasses
import random

import pytest
from exact import ALL_MODELS, Question, random_question, seeds_of, uncertain_question
from graphs import star, write_edges
from program import refusal, report, run
from trials import ALL_TRIALS, trials

# A tiny gain takes seconds without it.
LIMIT = [] if ALL_TRIALS else ["--max-samples", 100_000]


def question_number(seed):
    return (uncertain_question if seed % 5 == 4 else random_question)(seed)


def shares_of_groups(question, groups, seeds):
    held, worth = collections.Counter(), collections.Counter()
    for node, group in groups.items():
        worth[group] += question.value_of(node)
    for chance, ours in question.outcomes(seeds):
        for node, group in groups.items():
            share = ours.get(node, 1 if question.objective == "block" else 0)
            held[group] += chance * question.value_of(node) * share
    return {group: held[group] / worth[group] for group in worth}


def check_shares(rows, worst, exact):
    assert {row["name"] for row in rows} == set(exact)
    for row in rows:
        assert row["share"] == pytest.approx(exact[row["name"]], abs=4 * row["standard_error"] + 1e-9), (rows, exact)
    assert (worst["share"], worst["name"]) in [(row["share"], row["name"]) for row in rows]
    assert worst["share"] == min(row["share"] for row in rows)
    assert worst["lower"] <= min(exact.values()) + 1e-9


def with_groups(folder, seed):
    """Returns the worst share that was found, and the best possible."""
    question, draw = question_number(seed), random.Random(f"groups {seed}")
    groups = dict(zip(draw.sample(question.nodes, 7), draw.choice(["aabbabb", "aabbccc"])))
    valued = {group for node, group in groups.items() if question.value_of(node) > 0}
    groups = {node: group for node, group in groups.items() if group in valued}
    job = [*question.arguments(folder, "select"), *LIMIT, "--groups",
           write_edges(folder / "groups.txt", [("id", "group"), *groups.items()])]
    exact = {seeds: shares_of_groups(question, groups, seeds) for seeds in [(), *question.allowed_sets()]}
    optimum = max(min(shares.values()) for shares in exact.values())
    results = [report(*job, "--min-share", "max"), report(*job, "--gap", 0.1)]
    if seed % 2 and optimum > 0:
        results.append(report(*job, "--min-share", least := 0.8 * optimum))
        found = min(exact[seeds_of(results[-1])].values())
        assert results[-1]["worst"]["reached"] == (found >= least) or found == pytest.approx(least, rel=0.02)
    for result in results:
        check_shares(result["groups"], result["worst"], exact[seeds_of(result)])
        assert result["worst"].get("upper", 1) >= optimum - 1e-9
        assert result["gain"] == pytest.approx(question.gain(seeds_of(result)),
                                               abs=4.5 * result["gain_standard_error"] + 1e-9)
    first, sides = results[0], question.spreads(seeds_of(results[0]))
    assert first.get("spread", first.get("rival_spread")) == pytest.approx(
        sides[question.objective == "block"], abs=0.05 * question.total_value())
    return min(exact[seeds_of(first)].values()), optimum


def yardstick(folder, question, reported):
    """The exact gain of what a gap of 0.02 picks. Where seed sets nearly tie, other samples may pick another."""
    gain = question.gain(seeds_of(report(*question.arguments(folder, "select"), *LIMIT, "--gap", 0.02)))
    near = [other for other in map(question.gain, question.allowed_sets()) if other == pytest.approx(gain, rel=0.02)]
    return min(near, key=lambda other: abs(other - reported))


def with_scenarios(folder, seed):
    """The same, or None if no scenario has anything to gain."""
    question, draw = question_number(seed), random.Random(f"scenarios {seed}")
    degrees = collections.Counter(edge[1] for edge in question.edges)
    other = draw.sample([node for node in question.nodes if node not in question.own], 1)
    model = draw.choice([model for model in ALL_MODELS if model != "wave" or not question.head_start])
    is_cascade = question.diffusion == "cascade"
    changes = {"probability=auto": {},
               f"rival={write_edges(folder / 'other.txt', [other])},model={model}":
                   {"rival": other, "chances": None, "model": model},
               "head-start=1,model=distance": {"head_start": 1, "model": "distance"},
               # Other probabilities would give too many worlds.
               "probability=1" if is_cascade and seed % 2 else "probability=weighted-cascade,diffusion=threshold":
                   {"edges": [(u, v, 1, *length) for u, v, _, *length in question.edges]} if is_cascade and seed % 2
                   else {"edges": [(u, v, 1 / degrees[v], *length) for u, v, _, *length in question.edges],
                         "diffusion": "threshold"}}
    scenarios = {name: dataclasses.replace(question, **changes[name]) for name in draw.sample(list(changes), 3)}
    job = [*question.arguments(folder, "select"), *LIMIT]
    for name in [name for name, scenario in scenarios.items() if scenario.optimum() < 1e-9]:
        assert f"in the scenario '{name}'" in refusal(*job, "--scenario", name)
        del scenarios[name]
    if not scenarios:
        return None
    result = report(*job, *(f"--scenario={name}" for name in scenarios))
    bests = [yardstick(folder, one, one.gain(seeds_of(result)) / row["share"] if row["share"] else row["best"])
             for one, row in zip(scenarios.values(), result["scenarios"])]
    barred = [node for scenario in scenarios.values() for node in scenario.rival]
    allowed = dataclasses.replace(question, rival=barred).allowed_sets()
    exact = {seeds: {name: one.gain(seeds) / best for (name, one), best in zip(scenarios.items(), bests)}
             for seeds in allowed}
    check_shares(result["scenarios"], result["worst"], exact[seeds_of(result)])
    assert result["gain"] == result["scenarios"][0]["gain"]
    return min(exact[seeds_of(result)].values()), max(min(shares.values()) for shares in exact.values())


@pytest.mark.parametrize("trial", [with_groups, with_scenarios])
def test_random_questions(tmp_path, trial):
    found = [pair for seed in trials(200) if (pair := trial(tmp_path, seed))]
    short = sorted(share / optimum for share, optimum in found if share < optimum - 1e-9)
    print(f"{len(found) - len(short)} of {len(found)} are the optimum; the rest have", [f"{x:.3f}" for x in short])
    assert len(found) > 0.8 * len(trials(200)) and len(short) < 0.1 * len(found)


@pytest.mark.parametrize("seed", trials(200))
def test_removal(tmp_path, seed):
    question, draw = question_number(seed), random.Random(f"removal {seed}")
    removed = draw.sample([node for node in question.nodes if node not in question.own], draw.randint(1, 2))
    seeds = [node for node in question.nodes if node not in [*question.rival, *question.own, *removed]][:seed % 3]
    after = dataclasses.replace(question, rival=[node for node in question.rival if node not in removed],
                                edges=[edge for edge in question.edges if not set(edge[:2]) & set(removed)])
    result = report(*question.arguments(tmp_path, "evaluate", seeds), "--runs", 20000,
                    "--remove", write_edges(tmp_path / "removed.txt", zip(removed)))
    (own, before), (ours, theirs) = question.spreads([]), after.spreads(seeds)
    gain = before - theirs if question.objective == "block" else ours - own
    for name, error, exact in [("gain", "gain_", gain), ("spread", "", ours), ("rival_spread", "rival_", theirs)]:
        assert result[name] == pytest.approx(exact, abs=4 * result[error + "standard_error"] + 1e-6)
    assert result["rival_spread_before"] == pytest.approx(before, abs=0.02 * question.total_value())


def test_removal_keeps_the_other_probabilities_and_the_worlds(tmp_path):
    # Under weighted cascade, each edge into 3 has the probability 1/2. Nothing reaches 8.
    graph = write_edges(tmp_path / "graph.txt", [(0, 1), (0, 2), (1, 3), (2, 3), (8, 9), (7, 9)])
    job = ["evaluate", graph, "--rival", write_edges(tmp_path / "rival", [[0]]), "--objective", "block", "--remove"]
    result = report(*job, write_edges(tmp_path / "removed", [[1]]))
    assert result["gain"] == pytest.approx(1.25, abs=4 * result["gain_standard_error"])
    assert set(result["quantiles"]["gain"]) == {1, 2}
    assert report(*job, write_edges(tmp_path / "idle", [[8]]))["quantiles"]["gain"] == [0] * 5
    assert "from the removal" in run(*job, tmp_path / "removed").stdout


@pytest.mark.parametrize("seed", range(1, 7))
def test_a_share_is_precise_even_if_the_ordinary_seeds_have_all_of_it(tmp_path, seed):
    question = Question([(*pair, 1) for pair in star(0, 10) + star(10, 6) + star(20, 3)], [], k=2)
    groups = [("id", "group"), *((node, "big" if node < 20 else "small") for node in question.nodes)]
    result = report(*question.arguments(tmp_path, "select"), "--groups", write_edges(tmp_path / "groups.txt", groups),
                    "--min-share", 0.645, "--seed", seed)
    assert result["worst"]["share"] == pytest.approx(10 / 16, abs=0.01) and not result["worst"]["reached"]


@pytest.mark.parametrize("least, seeds", [(0.1, (0, 30, 90)), (0.5, (0, 30, 90)), (0.75, (0, 90, 92))])
def test_a_least_share_costs_no_more_than_it_must(tmp_path, least, seeds):
    """One seed gives the small group exactly a half, and the large one needs only its first star."""
    edges = [(*pair, 1) for pair in star(0, 30) + star(30, 8) + star(40, 5) + star(90, 2) + star(92, 2)]
    groups = [(node, "large") for node in range(38)] + [(node, "small") for node in range(90, 94)]
    job = Question(edges, [], k=3, exclude=[92] * (least < 0.75)).arguments(tmp_path, "select")
    result = report(*job, "--min-share", least,
                    "--groups", write_edges(tmp_path / "groups.txt", [("id", "group"), *groups]))
    assert seeds_of(result) == seeds and result["worst"]["reached"]
    assert result["unconstrained"] == {"gain": pytest.approx(43, rel=0.02), "worst_share": 0}
