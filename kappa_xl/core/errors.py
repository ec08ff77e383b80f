"""Our one kind of error. It needs no numpy, so that a damaged installation can still be removed."""


class KappaError(ValueError):
    """An argument for which the measure has no meaning. The message says why."""
