"""The errors that reach a user, and the wording they share."""

from __future__ import annotations

import difflib
import math
from collections.abc import Iterable, Sequence

_MOST_PROBLEMS_SHOWN = 40


class FivestepError(Exception):
    """Base of every error that fivestep raises on purpose."""


class InputError(FivestepError, ValueError):
    """A file, option or argument cannot be used. Each argument is one problem."""

    @property
    def problems(self) -> tuple[str, ...]:
        """Each thing that is wrong, as a sentence."""
        return tuple(str(problem) for problem in self.args)

    def __str__(self) -> str:
        shown = list(self.problems[:_MOST_PROBLEMS_SHOWN])
        if hidden := len(self.problems) - len(shown):
            shown.append(f"... and {hidden} more.")
        return "\n".join(shown)

    def within(self, place: str) -> InputError:
        """The same problems, each starting with the name of the file or object that has it."""
        return InputError(*(f"{place}: {problem}" for problem in self.problems))


class AnalysisError(FivestepError):
    """An analysis could not run or did not converge."""


def raise_problems(problems: Iterable[str]) -> None:
    """Raise one `InputError` with all the problems, if there are any."""
    if distinct := list(dict.fromkeys(problems)):
        raise InputError(*distinct)


def require_positive(**values: float) -> None:
    """Raise an `InputError` that names each value that is not finite and above zero."""
    raise_problems(
        f"{name} must be a finite number above zero, not {value:g}."
        for name, value in values.items()
        if not 0 < value < math.inf
    )


def nearest(word: str, known: Iterable[str]) -> str:
    """A hint such as ` (nearest: "B1")`, or nothing where no known word is close."""
    spellings = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word.casefold()[:80], spellings, n=1, cutoff=0.5)
    return f' (nearest: "{spellings[close[0]]}")' if close else ""


def listed(labels: Iterable[object], most: int = 6) -> str:
    """Quoted labels for a message, cut short where there are many."""
    names = [f'"{label}"' for label in labels]
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def likewise(others: Sequence[str]) -> str:
    """A phrase that names the other objects which a message also applies to, if there are any."""
    return f" (likewise {listed(others, 4)})" if others else ""


def number_ranges(numbers: Iterable[int], names: Sequence[str] = ()) -> str:
    """Whole numbers as text, such as "1-3, 5"; or with the `names` of each, "F1 to F3, F5"."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    ends = [[names[n] if names else str(n) for n in sorted({run[0], run[-1]})] for run in runs]
    return ", ".join(("-" if "".join(pair).isdigit() else " to ").join(pair) for pair in ends)
