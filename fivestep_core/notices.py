"""What a user is told while a command runs, as against the ledger, which is part of a result."""

from __future__ import annotations

import logging
import time

# With no handler set, Python prints its messages on standard error.
LOGGER = logging.getLogger("fivestep")
_LONG_WAIT = 60.0  # s
_TIME_TO_JUDGE_BY = 4.0  # s; a shorter time is mostly that of starting up
_PATIENCE = 15.0  # s of silence before a guess is told, or a forecast corrected
_FIRST_SHARE = 0.2
_NOTABLE_CHANGE = 1.5


def notify(text: str) -> None:
    """Tell the user of a backup, a long wait or the like."""
    LOGGER.warning("%s", text)


def _in_words(seconds: float) -> str:
    if seconds < 90:
        return "a minute or two"
    if seconds < 5400:
        return f"{seconds / 60:.0f} minutes"
    return f"{seconds / 3600:.0f} hours"


class Forecast:
    """Tells the user how long a job will take, if that is over a minute.

    The time comes from the speed of the job's first parts. It is told again if it changes by half.

    Args:
        job: What is being done, such as "Generating 2000 records".
        guess: A rough time for the job, in s. It is told only if no part ends for a long while.
        besides: The time in s of further work, which is not among the parts that are timed.
    """

    def __init__(self, job: str, guess: float = 0.0, besides: float = 0.0) -> None:
        self._job, self._guess, self._besides = job, guess, besides
        self._began = self._timed_from = time.monotonic()
        self._share = self._share_untimed = 0.0
        self._told = self._told_at = 0.0  # s

    def _tell(self, seconds: float) -> None:
        words, now = _in_words(seconds), time.monotonic()
        if not self._told:
            is_news, text = seconds > _LONG_WAIT, f"this will take roughly {words}"
        else:
            is_news = not 1 / _NOTABLE_CHANGE < seconds / self._told < _NOTABLE_CHANGE
            is_news &= words != _in_words(self._told) and now - self._told_at > _PATIENCE
            text = f"at the speed so far, this will take roughly {words} in all"
        if is_news:
            notify(f"{self._job}: {text}.")
            self._told, self._told_at = seconds, now

    def update(self, share_done: float) -> None:
        """Work out the time again, now that this share of the job, from 0 to 1, is done."""
        now, has_advanced = time.monotonic(), share_done > self._share
        if has_advanced and not self._share and share_done < _FIRST_SHARE:
            # The first part may have waited for the compiler, so the timing starts after it.
            self._timed_from, self._share_untimed = now, share_done
        self._share, timed = share_done, now - self._timed_from
        if not share_done and timed > _PATIENCE:
            self._tell(self._guess + self._besides)
        elif has_advanced and share_done < 1 and timed > _TIME_TO_JUDGE_BY:
            left = timed * (1 - share_done) / (share_done - self._share_untimed)
            self._tell(now - self._began + left + self._besides)
