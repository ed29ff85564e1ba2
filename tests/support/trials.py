"""How many random trials a test makes. TCIM_ALL_TRIALS=1 gives the full numbers."""
import os

ALL_TRIALS = bool(os.environ.get("TCIM_ALL_TRIALS"))


def trials(full):
    """The first quarter of them, unless all are asked for."""
    return range(full if ALL_TRIALS else full // 4)
