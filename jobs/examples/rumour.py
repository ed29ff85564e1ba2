#!/usr/bin/env python3
"""From a table of messages, to the people who best contain a rumour, to a picture in rumour.png."""
import numpy
import pandas

import tcim

# Who wrote to whom, how often, and after how many days. A few people write most of the messages.
random = numpy.random.default_rng(1)
people = numpy.array([f"user{number}" for number in range(2000)])
messages = pandas.DataFrame({
    "sender": people[(len(people) * random.random(12000) ** 2).astype(int)],
    "receiver": random.choice(people, 12000),
    "count": random.integers(1, 10, 12000),
    "days": random.choice([0.5, 1, 2], 12000)})

graph = tcim.Graph.from_pandas(messages, probability="normalized", weight="count", lengths="days")
rumour = ["user0", "user1", "user2"]
blockers = tcim.select(graph, k=10, rival=rumour, objective="block", head_start=1)
print(blockers.to_pandas())
print(tcim.evaluate(graph, blockers, rival=rumour, objective="block", head_start=1, runs=5000))
blockers.plot()[0].figure.savefig("rumour.png")
