"""The error for results that cannot be read or used as asked."""

import difflib
from collections.abc import Iterable


class ResultsError(ValueError):
    """The files, or what was asked of them, are wrong. The message says how."""


class UnknownNameError(ResultsError, KeyError):
    """No variable has this name or symbol."""

    def __str__(self) -> str:
        return str(self.args[0])


def suggestion(name: str, known: Iterable[object]) -> str:
    spellings = {str(each).lower(): str(each) for each in known}
    nearest = difflib.get_close_matches(name.lower(), spellings, n=1)
    return f" Did you mean {spellings[nearest[0]]!r}?" if nearest else ""
