"""A rival has seeded a network. Which nodes should we seed to win the most of it, or to stop the rival?

    graph = tcim.Graph.from_networkx(G)
    result = tcim.select(graph, k=50, rival=["ash", "oak"], objective="block")
    tcim.evaluate(graph, result.seeds, rival=["ash", "oak"], objective="block")

Notes go to the logger "tcim" at the level INFO, and those that you must not miss become a `TcimWarning`.
"""
from . import _core
from ._errors import Cancelled, Error, InputError, RunError, Stopped, TcimWarning
from ._graph import Graph
from ._learning import HeldOutScore, Learning, LogSummary, Prior, learn
from ._questions import compare, evaluate, sample, select
from ._results import Bounds, Certificate, Comparison, Contender, Evaluation, Gap, Group, Quantiles, Selection
from ._samples import Samples
from ._shares import Share, Unconstrained, Worst

__version__ = _core.version
__all__ = ["Bounds", "Cancelled", "Certificate", "Comparison", "Contender", "Error", "Evaluation", "Gap", "Graph",
           "Group", "HeldOutScore", "InputError", "Learning", "LogSummary", "Prior", "Quantiles", "RunError", "Samples",
           "Selection", "Share", "Stopped", "TcimWarning", "Unconstrained", "Worst", "compare", "evaluate", "learn",
           "sample", "select"]
