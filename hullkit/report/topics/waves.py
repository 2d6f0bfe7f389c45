"""How a result names the wave that it was found on."""

from hullkit.report.table import Row
from hullkit.statics.waves import Wave


def wave_summary(wave: Wave | None) -> Row:
    if wave is None:
        return {}
    return {"wave_shape": wave.shape, "wave_height_m": wave.height, "wave_length_m": wave.length, "crest_m": wave.crest}


def wave_title(wave: Wave | None, *, crest: bool = True) -> str:
    if wave is None:
        return ""
    return f"{wave.shape} {wave.height:.4g} x {wave.length:.4g} m" + (f", crest at {wave.crest:.4g} m" if crest else "")
