"""The command line: its parser, a handler for each command, and the exit statuses."""

import io
import os
import signal
import sys
import warnings
from collections.abc import Callable, Sequence

from solarchimney.cli.parser import build_parser
from solarchimney.common.startup import imported_for_good
from solarchimney.errors import InputError, SolarChimneyError, SolarChimneyWarning

_FAILED, _BAD_INPUT, _RULE_FAILED, _INTERRUPTED = 1, 2, 3, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    options = vars(build_parser().parse_args(arguments))
    command, is_strict = options.pop("command"), options.pop("strict", False)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a zone's name may not fit the console
    # Being told to stop is then like Ctrl-C: the engines are ended and nothing is left half done.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    caught: list[warnings.WarningMessage] = []
    try:
        with warnings.catch_warnings(record=True) as caught:
            # Only now, so that --help is quick.
            handlers = imported_for_good("solarchimney.cli.handlers")
            warnings.simplefilter("always", SolarChimneyWarning)
            outcome = getattr(handlers, command)(**options)
        _print(outcome.text)
    except SolarChimneyError as error:
        _print_warnings(caught)  # one may be the error's cause
        print(f"Error: {error}", file=sys.stderr)
        return _BAD_INPUT if isinstance(error, InputError) else _FAILED
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return _INTERRUPTED
    _print_warnings(caught, outcome.warnings)
    if is_strict and ("not assessed" in outcome.verdicts or not outcome.verdicts):
        cause = "a rule was not assessed" if outcome.verdicts else "the design has no [compliance]"
        print(f"Warning: {cause}, so --strict has not checked it.", file=sys.stderr)
    return _RULE_FAILED if is_strict and "fail" in outcome.verdicts else 0


def _print(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:  # as with `| head`; Python would fail again when it flushes at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _print_warnings(
    caught: Sequence[warnings.WarningMessage], worded: Callable[[list[str]], list[str]] = list
) -> None:
    ours = (str(one.message) for one in caught if issubclass(one.category, SolarChimneyWarning))
    for message in worded(list(dict.fromkeys(ours))):
        print(f"Warning: {message}", file=sys.stderr)
