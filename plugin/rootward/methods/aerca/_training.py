"""Adam on random runs of steps, until the held-out runs no longer gain."""

import numpy as np
import numpy.typing as npt
import torch

from rootward.methods.aerca._model import Encoder
from rootward.methods.aerca._network import Autoencoder, tensor
from rootward.methods.aerca._samples import Samples

Runs = npt.NDArray[np.intp]

_RUNS_PER_UPDATE = 4
_RUNS_PER_CHECK = 32
_UPDATES_PER_CHECK = 100
_RATE = 3e-3
_GAIN = 0.002
# Each check without a gain halves the rate, and this many in a row end the training.
_PATIENCE = 3


def train(
    start: Encoder, samples: Samples, runs: Runs, held_out: Runs, max_updates: int, seed: int
) -> Encoder:
    """The encoder that did best on `held_out`. A run is a row of consecutive time steps."""
    rng = np.random.default_rng(seed)
    network = Autoencoder(start, torch.Generator().manual_seed(seed))
    optimiser = torch.optim.Adam(network.parameters, _RATE, fused=True)
    values, known = tensor(samples.values), tensor(samples.known.astype(np.float64))
    checked = rng.permutation(held_out)[:_RUNS_PER_CHECK]

    def losses(batch: Runs) -> tuple[torch.Tensor, torch.Tensor]:
        steps = batch[:, :1] + np.arange(-2 * samples.lags, batch.shape[1])
        return network.losses(values[steps], known[steps])

    best, least, failures = start, np.inf, 0
    for update in range(max_updates + 1):
        if update % _UPDATES_PER_CHECK == 0 or update == max_updates:
            with torch.no_grad():
                loss = float(losses(checked)[0])
            failures = 0 if loss < least - _GAIN else failures + 1
            if loss < least:
                best, least = network.export(), loss
            if failures == _PATIENCE:
                break
            if failures:
                optimiser.param_groups[0]["lr"] /= 2
        optimiser.zero_grad()
        encoding, decoding = losses(rng.choice(runs, _RUNS_PER_UPDATE))
        (encoding + decoding).backward()
        optimiser.step()
    return best
