"""Private: learns the call graph from the series alone, where labels give none.

`fit` is the step between a snapshot and its diagnosis. `learn` trains on a longer history, ahead
of any alert, and `fit` takes what it stored.
"""

from rootward.learning.callgraph._fit import fit
from rootward.learning.callgraph._learn import learn
from rootward.learning.callgraph._model import CallGraphModel

__all__ = ["CallGraphModel", "fit", "learn"]
