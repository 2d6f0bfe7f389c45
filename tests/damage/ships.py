import hullkit as hk

ALL = (-50, 50)


def pontoon(length=100, beam=20, depth=10):
    return hk.box(length=length, beam=beam, depth=depth)


def room(x, y=ALL, z=ALL, name=None, **more):
    return hk.Compartment(name=name or f"{x} {y} {z}", boxes=[(*x, *y, *z)], **more)


def load(mass_t=10250, cog=(50, 0, 7), liquids=()):
    return hk.Condition(name="load", weights=[hk.Weight(name="ship", mass=1000 * mass_t, cog=cog)], liquids=liquids)


def vessel(hull=None, condition=None, openings=None, tanks=(), arrangement=None, **watertight):
    return hk.Vessel(
        name="ship",
        hull=hull or pontoon(),
        tanks=tanks,
        conditions=[condition or load()],
        arrangement=hk.Arrangement(openings=openings or {}, **(arrangement or {})),
        watertight=hk.Watertight(**watertight),
    )
