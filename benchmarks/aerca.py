"""AERCA and the ridge VAR on the paper's four synthetic systems (its appendix A.2.1).

Where the paper gives no value, the systems take the one in its authors' repository.
"""

import importlib.util
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.tables import print_table
from rootward.methods.aerca import Model, fit_aerca, fit_var
from rootward.model import Values

SEQUENCES = 100
LENGTH = 500
_WARM_UP = 100
_SUBSTEPS = 10


@dataclass(frozen=True)
class System:
    """`advance` takes states by lag, sequence and series, the latest first, to the next state."""

    graph: np.ndarray
    advance: Callable[[Values], Values]
    training_steps: int
    shock: float
    most_causes: int
    lags: int = 1
    start: tuple[float, float] = (0, 1)

    def run(self, shocks: Values, rng: np.random.Generator) -> Values:
        """`shocks` and the result are by sequence, series and time."""
        shocks = np.pad(shocks, ((0, 0), (0, 0), (_WARM_UP, 0)))
        past = rng.uniform(*self.start, (self.lags, *shocks.shape[:2]))
        states = np.empty_like(shocks)
        for step in range(shocks.shape[2]):
            states[..., step] = self.advance(past) + shocks[..., step]
            past = np.concatenate([states[None, ..., step], past[:-1]])
        return states[..., _WARM_UP:]

    def normal(self, rng: np.random.Generator) -> Values:
        """Sequences end to end, with gaps between them."""
        runs = self.run(np.zeros((self.training_steps // LENGTH, len(self.graph), LENGTH)), rng)
        return np.hstack(np.pad(runs, ((0, 0), (0, 0), (0, self.lags)), constant_values=np.nan))

    def anomalous(self, most_causes: int, rng: np.random.Generator) -> tuple[Values, np.ndarray]:
        """Sequences in which some series are hit at one step, and where."""
        hits = np.zeros((SEQUENCES, len(self.graph), LENGTH), dtype=bool)
        for sequence in hits:
            causes = rng.permutation(len(self.graph))[: rng.integers(most_causes) + 1]
            sequence[causes, rng.integers(LENGTH // 5, LENGTH * 4 // 5)] = True
        return self.run(self.shock * hits, rng), hits


def linear(rng: np.random.Generator) -> System:
    graph = np.array([[1, 0, 0, 0], [1, 1, 0, 0], [0, 1, 1, 0], [0, 1, 1, 1]], dtype=bool)
    weights = graph * rng.uniform(0.2, 0.8, (4, 4)) * rng.choice([-1, 1], (4, 4))
    return System(graph, lambda past: rng.normal(past[0] @ weights.T, 0.4), 5000, 3, 4)


def nonlinear(rng: np.random.Generator) -> System:
    graph = np.zeros((6, 6), dtype=bool)
    graph.flat[rng.choice(np.flatnonzero(1 - np.eye(6)), 7, replace=False)] = True
    weights = graph * rng.uniform(0.1, 2, (5, 6, 6))

    def advance(past: Values) -> Values:
        return rng.normal((np.cos(past + 1) @ weights.mT).sum(axis=0))

    return System(graph, advance, 5000, 10, 6, lags=5)


def lotka_volterra(rng: np.random.Generator) -> System:
    hunts = np.kron(np.eye(10), np.ones((2, 2)))
    effects = 0.2 * np.kron([[0, -1], [1, 0]], hunts) - 2.75e-5 * np.diag(np.repeat([1, 0], 20))
    growth = np.repeat([1.1, -1.1], 20)

    def advance(past: Values) -> Values:
        state = past[0]
        for _ in range(_SUBSTEPS):
            state = _integrate(lambda x: x * (growth + x @ effects.T), state)
            state = rng.normal(state, 0.1).clip(0)
        return state

    graph = (effects != 0) | np.eye(40, dtype=bool)
    return System(graph, advance, 40_000, 10, 5, start=(10, 20))


def lorenz_96(rng: np.random.Generator) -> System:
    def slope(x: Values) -> Values:
        return (np.roll(x, -1, 1) - np.roll(x, 2, 1)) * np.roll(x, 1, 1) - x + 8

    def advance(past: Values) -> Values:
        state = past[0]
        for _ in range(_SUBSTEPS):
            state = _integrate(slope, state)
        return state

    graph = sum(np.roll(np.eye(20), shift, 1) for shift in (-2, -1, 0, 1)) > 0
    return System(graph, advance, 20_000, 10, 10)


SYSTEMS = {
    "Linear": linear,
    "Nonlinear": nonlinear,
    "Lotka-Volterra": lotka_volterra,
    "Lorenz 96": lorenz_96,
}


def _integrate(slope: Callable[[Values], Values], state: Values, step: float = 0.01) -> Values:
    first = slope(state)
    second = slope(state + step / 2 * first)
    third = slope(state + step / 2 * second)
    return state + step / 6 * (first + 2 * second + 2 * third + slope(state + step * third))


def graph_f1(found: np.ndarray, true: np.ndarray) -> float:
    return float(2 * (found & true).sum() / (found.sum() + true.sum()))


def accuracy(model: Model, sequences: Values, hits: np.ndarray) -> tuple[float, float]:
    """AC@1 and AC*@1: how often the highest score is in a series that was hit, and at its step."""
    in_series, at_step = [], []
    for sequence, hit in zip(sequences, hits, strict=True):
        series, step = np.unravel_index(np.nanargmax(np.abs(model.scores(sequence))), hit.shape)
        in_series.append(hit[series].any())
        at_step.append(hit[series, step])
    return float(np.mean(in_series)), float(np.mean(at_step))


def measure(name: str, seed: int, fits: list[Callable[..., Model]]) -> Iterator[list[float]]:
    rng = np.random.default_rng(seed)
    system = SYSTEMS[name](rng)
    normal = system.normal(rng)
    several, single = system.anomalous(system.most_causes, rng), system.anomalous(1, rng)
    for fit in fits:
        model = fit(normal, lags=system.lags)
        f1 = graph_f1(model.graph(), system.graph)
        yield [f1, *accuracy(model, *several), *accuracy(model, *single)]


def main(seeds: range = range(1, 4)) -> None:
    fits: dict[str, Callable[..., Model]] = {"AERCA": fit_aerca, "VAR": fit_var}
    if not importlib.util.find_spec("torch"):
        print("AERCA needs torch: pip install '.[learn]'. Measuring the VAR alone.")
        del fits["AERCA"]
    rows = []
    for name in SYSTEMS:
        means = np.mean([list(measure(name, seed, list(fits.values()))) for seed in seeds], axis=0)
        for model, figures in zip(fits, means, strict=True):
            rows.append([name, model, *(f"{figure:.3f}" for figure in figures)])
    header = ["Graph F1", "AC@1", "AC*@1", "AC@1, one cause", "AC*@1, one cause"]
    print_table("AERCA on the paper's systems", ["System", "Model", *header], rows)


if __name__ == "__main__":
    main()
