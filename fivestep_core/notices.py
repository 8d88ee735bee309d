"""What a user is told while a command runs, as against the ledger, which is part of a result."""

from __future__ import annotations

import logging
import time

# With no handler set, Python prints its messages on standard error.
LOGGER = logging.getLogger("fivestep")
_LONG_WAIT = 60.0  # s
_TIME_TO_JUDGE_BY = 4.0  # s; a shorter time is mostly that of starting up
_FIRST_SHARE = 0.2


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
    """Says once that a job will take over a minute, as soon as that can be told.

    Args:
        job: What is being done, such as "Generating 2000 records".
        seconds: What it is expected to take. Progress corrects this.
    """

    def __init__(self, job: str, seconds: float = 0.0) -> None:
        self._job = job
        self._began = time.monotonic()
        self._told = False
        self._share_before = 0.0
        self._tell(seconds)

    def _tell(self, seconds: float) -> None:
        if seconds > _LONG_WAIT and not self._told:
            self._told = True
            notify(f"{self._job}: this will take roughly {_in_words(seconds)}.")

    def update(self, share_done: float) -> None:
        """Judge again, from the time that this share of the job has taken."""
        if not self._share_before and 0 < share_done < _FIRST_SHARE:
            # The first part may have waited for the compiler, so the clock starts after it.
            self._began = time.monotonic()
            self._share_before = share_done
        spent = time.monotonic() - self._began
        if self._share_before < share_done < 1 and spent > _TIME_TO_JUDGE_BY:
            self._tell(spent / (share_done - self._share_before))
