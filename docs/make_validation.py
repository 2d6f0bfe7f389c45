"""Write docs/validation.md from the published cases. With --check, fail if the page is out of date."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from validation import hulls, manoeuvring, sizing, speed
from validation.page import lines, say

SECTIONS = (
    hulls.geometry,
    hulls.workboat,
    speed.default_resistance,
    speed.displacement_ships,
    speed.planing_boats,
    speed.power,
    manoeuvring.manoeuvring,
    sizing.sizing,
)

say(
    "# Validation\n\nEach method's error against measurements and other programs, the bad ones too. "
    "`python docs/make_validation.py` writes this page. Errors are hullkit's figure over the reference, less one.\n\n"
    "The exact cases are in the tests: box and wall-sided GZ to 1e-9, shifting liquids to 1e-9 m, DTMB 5415's volume "
    "to 1e-6 and its GZ to 0.2 mm, and each source's worked examples."
)
for section in SECTIONS:
    section()
page, text = Path(__file__).with_name("validation.md"), "\n".join(lines)
if "--check" not in sys.argv:
    page.write_text(text, encoding="utf-8")
elif page.read_text(encoding="utf-8") != text:
    raise SystemExit("docs/validation.md is out of date; run python docs/make_validation.py")
