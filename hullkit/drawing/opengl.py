"""Asking whether VTK can draw here. Where it cannot it may abort, so the question goes to another process."""

import os
import subprocess
import sys
from functools import cache

from hullkit.errors import HullkitError

_PROBE = """
import sys
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow
window = vtkRenderWindow()
window.SetOffScreenRendering(True)
window.AddRenderer(vtkRenderer())
window.Render()
print(window.GetClassName())
sys.exit(0 if window.SupportsOpenGL() else 1)
"""


@cache
def _window_class() -> str | None:
    try:
        probe = subprocess.run([sys.executable, "-c", _PROBE], capture_output=True, text=True, timeout=120, check=False)
    except (OSError, subprocess.TimeoutExpired):
        return None
    return probe.stdout.strip() if probe.returncode == 0 else None


def has_opengl() -> bool:
    return _window_class() is not None


def require_opengl(window: bool) -> None:
    if not has_opengl():
        raise HullkitError(
            "the 3D view needs OpenGL, and this machine has none that works; install a graphics driver "
            "or a software one (on Debian and Ubuntu: apt install libosmesa6)"
        )
    headless = any(name in (_window_class() or "") for name in ("OSOpenGL", "EGL")) and not os.environ.get(
        "WAYLAND_DISPLAY"
    )
    if window and headless:
        raise HullkitError("there is no display to open a window on; use --screenshot FILE.png")
