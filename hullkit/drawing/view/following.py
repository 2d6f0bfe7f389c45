"""Redrawing the window when the ship's files are saved."""

from collections.abc import Callable, Iterable
from pathlib import Path

from hullkit.drawing.view.ship import Ship
from hullkit.drawing.view.window import Window
from hullkit.errors import HullkitError

_INTERVAL = 250  # ms

Stamps = dict[Path, tuple[int, int] | None]


def _stamps(paths: Iterable[Path]) -> Stamps:
    found: Stamps = {}
    for path in paths:
        try:
            status = path.stat()
            found[path] = status.st_mtime_ns, status.st_size
        except OSError:  # some editors save by taking the file away and putting another in its place
            found[path] = None
    return found


class Follower:
    """`read` opens the files again. A mistake in them is shown, over the last ship that was right."""

    def __init__(self, window: Window, read: Callable[[], Ship]) -> None:
        self._window, self._read, self._mistaken = window, read, False
        self._drawn = self._last = _stamps(self._watched())

    def _watched(self) -> list[Path]:
        """A mistake may lie in a file that the ship did not use before, so then the neighbours are watched too."""
        sources = list(self._window.poses.ship.sources)
        if not self._mistaken:
            return sources
        return [*sources, *(path for folder in {source.parent for source in sources} for path in folder.glob("*.*"))]

    def poll(self) -> bool:
        """Redraw once the files have changed and then stood still for a turn. Returns whether it did."""
        now = _stamps(self._watched())
        settled, self._last = now == self._last, now
        if now == self._drawn or not settled:
            return False
        try:
            self._window.replace_ship(self._read())
            self._mistaken = False
        except HullkitError as error:
            self._window.tell(f"{error}\nThis is the last version that could be drawn.")
            self._mistaken = True
        fresh = _stamps(self._watched())
        self._drawn = self._last = {path: now.get(path, stamp) for path, stamp in fresh.items()}
        return True

    def start(self) -> None:
        plotter = self._window.plotter

        def tick(*_: object) -> None:
            if self.poll():
                plotter.render()

        plotter.iren.initialize()
        plotter.iren.add_observer("TimerEvent", tick)
        plotter.iren.create_timer(_INTERVAL, repeating=True)
