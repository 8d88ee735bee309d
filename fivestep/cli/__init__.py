"""The command line. Commands import what they need only when they run, so help is quick."""

from __future__ import annotations

import gc
import os
import sys
import threading

from fivestep.cli import (  # noqa: F401
    choice_commands,
    commercial_commands,
    design_commands,
    model_commands,
    motion_commands,
    search_commands,
    size_command,
)
from fivestep.cli.app import app
from fivestep.cli.terminal import print_notices
from fivestep_core.errors import AnalysisError, InputError
from verification.analysis.execution.forking import allow_forks

_INTERRUPTED = 130  # the exit code after Ctrl-C
# The help lists the commands in the order of the work.
_ORDER = """demo inspect view modal pushover init size verify history tune ida alternatives export
compare run record motions study"""
app.registered_commands.sort(
    key=lambda command: _ORDER.split().index(getattr(command.callback, "__name__", ""))
)


def _leave_threads_behind() -> None:
    """End after Ctrl-C without waiting for a thread that is compiling, which takes a minute."""
    others = [t for t in threading.enumerate() if not t.daemon and t is not threading.main_thread()]
    for thread in others:
        thread.join(timeout=1 / len(others))
    if any(thread.is_alive() for thread in others):
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(_INTERRUPTED)


def main() -> None:
    """Exit 0: done; 1: done, and a check failed; 2: bad input; 3: an analysis failed."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a Windows pipe may lack Greek letters
    # Histories run one to a core, so BLAS threads would only cost start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A large model is a million small objects with no cycles, which need not be searched so often.
    gc.set_threshold(200_000, 20, 50)
    # A history's thread needs Python between its compiled parts, and by default waits 5 ms for it.
    sys.setswitchinterval(2e-4)
    print_notices()
    allow_forks()
    try:
        app(prog_name="fivestep")
    except SystemExit as ending:
        if ending.code == _INTERRUPTED:
            _leave_threads_behind()
        raise
    except (InputError, AnalysisError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 3)
    except OSError as error:
        print(f"Error: {error.filename or 'a file'}: {error.strerror or error}.", file=sys.stderr)
        sys.exit(2)
    except Exception as error:
        if os.environ.get("FIVESTEP_DEBUG"):
            raise
        # Python's own exit code, 1, would pass for a finished run with a failed check.
        print(
            f"Error: fivestep itself failed ({type(error).__name__}: {error}). Please report it; "
            "FIVESTEP_DEBUG=1 shows where.",
            file=sys.stderr,
        )
        sys.exit(3)
    finally:
        gc.freeze()  # or Python would search them all once more as it exits
