"""The errors that lopviz raises on purpose. Each is one line that names the place and the cure."""


class LopvizError(Exception):
    """Base of every error that is about the input or the request, rather than a fault of ours."""


class InputError(LopvizError, ValueError):
    """The data cannot be read or does not make a problem."""


class SettingError(LopvizError, ValueError):
    """A solver, parameter, weighting or option is unknown or out of range."""


class LimitError(LopvizError):
    """The input is past a stated limit of a reader or a solver."""
