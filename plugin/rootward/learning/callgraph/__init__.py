"""Private: learns who calls whom from the series alone, where labels do not say.

`fit` is the step between a snapshot and its diagnosis. `learn` trains on a longer history, ahead
of any alert, and `fit` takes what it stored.
"""

from rootward.learning.callgraph._fit import fit
from rootward.learning.callgraph._learn import learn
from rootward.learning.callgraph._model import Learned

__all__ = ["Learned", "fit", "learn"]
