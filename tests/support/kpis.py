"""Simulated KPIs of known shape, with the variations that the ROCKA paper lists."""

import numpy as np

HOUR = 3600


def _bump(hours, at, width):
    return np.exp(-0.5 * (((hours - at + 12) % 24 - 12) / width) ** 2)


SHAPES = {
    "wave": lambda hours: np.sin(2 * np.pi * hours / 24),
    "two_peaks": lambda hours: _bump(hours, 11, 1.5) + _bump(hours, 20, 1.5),
    "batch": lambda hours: (hours % 24 < 4).astype(float),
    "sawtooth": lambda hours: hours % 9,
    "cron": lambda hours: (hours % 6 < 0.17).astype(float),
    "growth": lambda hours: hours,
}


def simulate_fleet(per_shape, *, days=3, step=300, start=0, seed=0, shapes=tuple(SHAPES)):
    """Return times, a row for each KPI, and the name of each row's shape.

    Each KPI has its own level, scale and phase (up to 2 hours either way), noise of 5 to 30% of
    its deviation, up to 1% of spikes and dips of 3 to 8 deviations, and up to 3 gaps of an hour.
    """
    random = np.random.default_rng(seed)
    times = start + np.arange(0, days * 24 * HOUR, step, dtype=float)
    names = np.repeat(shapes, per_shape)
    rows = np.empty((len(names), len(times)))
    for row, name in zip(rows, names, strict=True):
        shape = SHAPES[name](times / HOUR + random.uniform(-2, 2))
        row[:] = (shape - shape.mean()) / shape.std()
        row += random.normal(0, random.uniform(0.05, 0.3), len(row))
        spikes = np.flatnonzero(random.random(len(row)) < random.uniform(0, 0.01))
        row[spikes] += random.choice([-1, 1], len(spikes)) * random.uniform(3, 8, len(spikes))
        for gap in random.integers(len(row), size=random.integers(4)):
            row[gap : gap + HOUR // step] = np.nan
        row[:] = (row + random.uniform(10, 50)) * 10 ** random.uniform(-3, 6)
    return times, rows, names
