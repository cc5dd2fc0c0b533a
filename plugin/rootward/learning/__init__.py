"""Private: learns who calls whom from the series alone, where labels do not say.

`fit` is the step between a snapshot and its diagnosis. `learn` trains on a longer history, ahead
of any alert, and `fit` takes what it stored.
"""

from rootward.learning._fit import fit
from rootward.learning._learn import learn
from rootward.learning._learned import Learned

__all__ = ["Learned", "fit", "learn"]
