"""Every further question, against exact answers and forward simulation."""
import dataclasses
import json
import math
from fractions import Fraction

import pytest
from exact import ALL_MODELS, Question, check_certificate, check_gap, random_question, seeds_of, uncertain_question
from graphs import cycle, star
from program import answer, report
from trials import trials

SAMPLES = 300_000


def check_estimates(question, result, samples):
    """Each of a selection's amounts is a mean of scores in [0, 1], so its error is known."""
    close = {"abs": 2.5 * question.total_value() / math.sqrt(samples)}
    seeds = seeds_of(result)
    assert result["gain"] == pytest.approx(question.gain(seeds), **close) == sum(result["gains"])
    if question.objective == "block":
        assert "spread" not in result
        assert result["rival_spread_before"] == pytest.approx(question.spreads([])[1], **close)
        assert result["rival_spread"] == pytest.approx(question.spreads(seeds)[1], **close)
    else:
        assert result["spread"] == pytest.approx(question.spreads(seeds)[0], **close)
    assert not seeds or seeds in question.allowed_sets()
    if question.budget:
        assert result["costs"] == [question.costs[int(seed)] for seed in result["seeds"]]
        assert result["cost"] == pytest.approx(sum(result["costs"]))


def check_simulation(question, folder, seeds, gain):
    result = report(*question.arguments(folder, "evaluate", seeds), "--runs", 20000)
    ours, theirs = question.spreads(seeds)
    for name, error, exact in [("gain", "gain_", gain), ("spread", "", ours), ("rival_spread", "rival_", theirs)]:
        assert result[name] == pytest.approx(exact, abs=4.5 * result[error + "standard_error"] + 1e-6)


@pytest.mark.parametrize("number", range(18))
def test_the_exact_reference(shared, tmp_path, number):
    case = json.loads((shared / "reference" / "exact-questions.json").read_text())[number]
    given = {field.name: case[field.name] for field in dataclasses.fields(Question) if field.name in case}
    given |= {name: {int(node): x for node, x in case[name].items()} for name in ("values", "costs") if name in case}
    for model, optimum in case["optimum"].items():
        question, optimum = Question(**given, model=model), float(Fraction(optimum))
        for scored in case["gains"]:
            assert question.gain(scored["seeds"]) == pytest.approx(float(Fraction(scored[model])))
            check_simulation(question, tmp_path, scored["seeds"], float(Fraction(scored[model])))
        for algorithm in ("tcim", "opim"):
            cap = ["--max-samples", SAMPLES] * (optimum == 0)
            result = report(*question.arguments(tmp_path, "select"), "--algorithm", algorithm, *cap)
            if "bounds" in result:
                assert question.gain(seeds_of(result)) >= 0.53 * optimum and result["bounds"]["refined"] <= optimum
                check_gap(result, question.gain(seeds_of(result)), optimum)
                continue
            assert result["certificate"]["ratio"] >= (0.4 if question.budget else 0.53) * (optimum > 0)
            check_certificate(question, result, optimum)
        check_estimates(question, report(*question.arguments(tmp_path, "select"), "--samples", SAMPLES), SAMPLES)


@pytest.mark.parametrize("seed", trials(140))
def test_random_combinations(tmp_path, seed):
    question = (random_question if seed < 100 else uncertain_question)(seed)
    select = question.arguments(tmp_path, "select")
    result = report(*select, "--samples", SAMPLES)
    check_estimates(question, result, SAMPLES)
    optimum = question.optimum()
    if optimum > 0:
        check_simulation(question, tmp_path, seeds_of(result), question.gain(seeds_of(result)))
        check_certificate(question, report(*select, "--algorithm", ["tcim", "opim"][seed // 4 % 2]), optimum)
    # Small pools give poor seeds, and so a true gap to be bounded.
    for samples in (8, 40, 300, 20000):
        check_certificate(question, report(*select, "--gap", 0.01, "--max-samples", samples, "--seed", seed), optimum)


def certain(pairs):
    return [(*pair, 1) for pair in pairs]


TRAPS = {
    # The cheap node has the best rate, and then the large star no longer fits.
    "gain per cost": (Question(certain(star(0, 20) + star(20, 2)), [], costs={0: 10, 20: 0.5}, budget=10), (0,)),
    # The largest star takes all the money.
    "gain": (Question(certain(star(0, 6) + star(6, 5) + star(11, 5) + star(16, 5)), [],
                      costs={0: 3, 6: 1, 11: 1, 16: 1}, budget=3), (6, 11, 16)),
    # The rumour never comes near the best spreader.
    "spreader": (Question(certain([(30, 20)] + star(0, 20) + star(20, 4)), [30], objective="block", k=1), (20,)),
    "tenths": (Question(certain(star(0, 3) + star(3, 3) + star(6, 3)), [], costs={0: 0.1, 3: 0.1, 6: 0.1}, budget=0.3),
               (0, 3, 6)),
}


@pytest.mark.parametrize("algorithm", ["tcim", "opim"])
@pytest.mark.parametrize("trap", TRAPS)
def test_where_a_poor_choice_would_fail(tmp_path, trap, algorithm):
    question, best = TRAPS[trap]
    for seed in range(1, 6):
        result = report(*question.arguments(tmp_path, "select"), "--algorithm", algorithm, "--seed", seed)
        assert seeds_of(result) == best and result["certificate"]["reached"]
        assert result.get("cost", 0) <= (question.budget or 0)
        check_certificate(question, result, question.gain(best))


GIANT = certain(cycle(0, 600) + star(600, 40) + star(640, 30) + [(700, 300), (701, 300), (701, 600)])


@pytest.mark.parametrize("model", ALL_MODELS)
@pytest.mark.parametrize("options", [
    {"objective": "block", "k": 2}, {"own": [640], "k": 2}, {"own": [701], "k": 2}, {"candidates": [5, 600], "k": 2},
    {"objective": "block", "own": [701], "k": 2}, {"values": dict.fromkeys(range(0, 670, 2), 3), "k": 2},
    {"costs": {301: 5, 302: 1, 600: 1, 640: 5}, "budget": 2.5}, {"deadline": 599, "k": 2},
    {"objective": "block", "head_start": 1, "k": 2}, {"chances": {700: 0.4}, "k": 2},
    {"chances": {700: 0.6}, "objective": "block", "deadline": 599, "k": 2}], ids=str)
def test_with_sentinels(tmp_path, model, options):
    model = "distance" if model == "wave" and "head_start" in options else model
    question = Question(GIANT, [700], model, **options)
    select = [*question.arguments(tmp_path, "select"), "--samples", 4000]
    result = answer(*select)
    assert result["sentinels"] > 0 or (model, question.own) == ("coicm", [701])  # which wins the giant by a tie
    close = {"abs": 2.5 * question.total_value() / math.sqrt(4000)}
    assert result["gain"] == pytest.approx(question.gain(seeds_of(result)), **close)
    side = question.objective == "block"
    exact = question.spreads(seeds_of(result))[side]
    assert result["rival_spread" if side else "spread"] == pytest.approx(exact, **close)
