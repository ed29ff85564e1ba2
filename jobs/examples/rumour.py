#!/usr/bin/env python3
"""From a log of messages and the suspected sources of a rumour, to the people who best contain it.

It compares them with the obvious choices, gives the range of outcomes, and draws curves.png and network.png.
It needs pandas, matplotlib and NetworkX.
"""
from typing import Any

import numpy
import pandas

import tcim

# A made-up log, with a row for each message. People write mostly within their department, and a few write the most.
random = numpy.random.default_rng(1)
department = pandas.Series(numpy.repeat(["legal", "research", "sales", "support"], 250),
                           index=[f"user{number}" for number in range(1000)])
senders = 250 * random.integers(4, size=8000) + (250 * random.random(8000) ** 3).astype(int)
receivers = numpy.where(random.random(8000) < 0.9, senders // 250 * 250 + random.integers(250, size=8000),
                        random.integers(1000, size=8000))
log = pandas.DataFrame({"sender": department.index[senders], "receiver": department.index[receivers]})

# Each person believes others in proportion to the messages that came from them.
counts = log.value_counts().reset_index(name="messages")
graph = tcim.Graph.from_pandas(counts, nodes=department.index, probability="normalized", weight="messages")

# Nobody knows who began the rumour. Our correction starts a step later, and the rumour wins ties.
question: dict[str, Any] = {"rival_chances": {"user0": 0.7, "user251": 0.5, "user502": 0.2}, "objective": "block",
                            "model": "rival-wins", "head_start": 1}
blockers = tcim.select(graph, k=8, **question)
print(blockers, end="\n\n")

# Is that better than asking the biggest accounts, or those nearest to the suspects?
comparison = tcim.compare(graph, {"blockers": blockers, "biggest": "degree", "nearest": "proximity"}, k=8, **question)
print(comparison, end="\n\n")
comparison.plot().figure.savefig("curves.png")

# How sure are we, and who is reached?
outcome = tcim.evaluate(graph, blockers, groups=department, adoption=True, runs=10000, **question)
print(outcome)
outcome.plot_network().figure.savefig("network.png")
