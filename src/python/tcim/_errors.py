"""What tcim raises. Under MPI, every rank raises when one does."""


class Error(Exception):
    """The base of all errors of tcim."""
    __module__ = "tcim"


class InputError(Error, ValueError):
    """Bad options or bad input. The message names the cause and the remedy."""
    __module__ = "tcim"


class RunError(Error, RuntimeError):
    """A failure while running, such as too little memory or a full disk."""
    __module__ = "tcim"


class Stopped(Error):
    """The `time_limit` has passed and the checkpoint is saved. The same call resumes."""
    __module__ = "tcim"


class Cancelled(Error):
    """Another rank was interrupted. The graph can still be used."""
    __module__ = "tcim"


class TcimWarning(UserWarning):
    """Something that you must not miss, such as a ratio that was not proved."""
    __module__ = "tcim"
