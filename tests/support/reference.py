"""What the reference seeds win on the public graphs."""
from program import MODELS

# Independent simulations: graph, options, their runs and ours, then the rival's seeds alone (mean, standard
# error), and for each model our mean, its standard error and the rival's mean.
REFERENCE = [
    ("facebook-like", [], 50000, 10000, (1016.8, 0.2),
     [(373.4, 0.1, 787.8), (337.7, 0.1, 823.5), (337.7, 0.1, 823.5)]),
    ("nethept", ["--undirected"], 50000, 10000, (966.9, 0.4),
     [(676.3, 0.3, 809.5), (660.2, 0.3, 825.6), (660.2, 0.3, 825.6)]),
    ("epinions", [], 50000, 1500, (12082.2, 2.3),
     [(4435.0, 1.4, 10448.6), (4261.6, 1.3, 10622.0), (4261.7, 1.3, 10622.0)]),
    ("facebook-like", ["--probability", "0.3"], 20000, 8000, None,
     [(689.3, 0.14, 635.0), (425.9, 0.10, 898.4), (425.1, 0.10, 899.3)]),
]

# Our spread at the default probabilities, by graph and model.
SPREAD = {name: {model: figures[0] for model, figures in zip(MODELS, by_model)}
          for name, options, *_, by_model in REFERENCE if "--probability" not in options}
