import pytest


def skip_if_left_out(done):
    """Skips where the run met a format that needs a library that this build lacks."""
    if "this build of tcim cannot read" in done.stderr:
        pytest.skip(done.stderr.strip())
    return done
