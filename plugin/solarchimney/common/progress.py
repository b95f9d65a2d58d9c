"""Progress on standard error: a bar in a terminal, and a few plain lines in a log."""

import contextlib
import sys
from collections.abc import Callable, Iterator

from tqdm import tqdm


class Progress:
    def __init__(self, shown: bool) -> None:
        self._shown = shown

    def say(self, message: str) -> None:
        if self._shown:
            print(message, file=sys.stderr, flush=True)

    @contextlib.contextmanager
    def task(self, title: str) -> Iterator[Callable[[float], None]]:
        """Yields a function to call with the share done, from 0 to 1."""
        if self._shown and sys.stderr.isatty():
            layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
            with tqdm(desc=title, total=1.0, bar_format=layout, leave=False, miniters=0) as bar:

                def move(share: float) -> None:
                    bar.update(share - bar.n)

                yield move
            return

        self.say(title)
        quarters_shown = 0

        def mention(share: float) -> None:
            nonlocal quarters_shown
            if int(4 * share) > quarters_shown:
                quarters_shown = int(4 * share)
                self.say(f"  {25 * quarters_shown} %")

        yield mention
