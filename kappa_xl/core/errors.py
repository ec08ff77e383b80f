"""Our one kind of error. It needs no numpy, so that a damaged installation can still be removed."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Self

from ..messages import NO_SETTINGS, Door, Kind, Level, Message, Remedy, refusal


class KappaError(ValueError):
    """An argument for which the measure has no meaning. Its text says why, and `messages` has the same as values."""

    def __init__(self, text: str, *remedies: Remedy, kind: Kind = Kind.REFUSAL) -> None:
        self.messages = [refusal(text, *remedies, kind=kind)]
        self.is_worded = False
        super().__init__(NO_SETTINGS.words(*self.messages))

    @classmethod
    def of(cls, causes: Iterable[Message]) -> Self:
        error = cls("")
        error.messages = [cause._replace(level=Level.ERROR) for cause in causes]
        error.args = (NO_SETTINGS.words(*error.messages),)
        return error

    @property
    def kind(self) -> Kind:
        return self.messages[0].kind

    def after(self, start: str) -> "KappaError":
        """The same error, starting with these words."""
        return KappaError.of([self.messages[0].after(start), *self.messages[1:]])

    def as_warning(self, start: str) -> Message:
        """Its first cause, for a job that can go on without what was refused."""
        return self.messages[0].after(start)._replace(level=Level.WARNING)


@contextmanager
def worded_for(door: Door) -> Iterator[None]:
    """An error that leaves the block has the remedies of this door in its text."""
    try:
        yield
    except KappaError as error:
        if not error.is_worded:
            error.args, error.is_worded = (door.words(*error.messages),), True
        raise
