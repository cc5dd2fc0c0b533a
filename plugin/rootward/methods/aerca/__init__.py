"""AERCA: learn how series drive each other, and find the shocks that came from outside.

After Han, Absar, Zhang and Yuan, "Root Cause Analysis of Anomalies in Multivariate Time Series
through Granger Causal Discovery" (ICLR 2025). `fit_aerca` needs torch and `fit_var` does not; both
return a `Model`, which runs on numpy alone. Series are rows of equal length at even steps, and NaN
or an infinity is a missing sample.

Unlike the paper, this fits the encoder by Gaussian likelihood, since equation 7 as printed rewards
residuals with a variance of one. An edge needs a fixed share of the strongest influence, since the
paper's quantile needs the number of edges. Thresholds are fixed at training, to be repeatable.
"""

from rootward.methods.aerca.fit import fit_aerca, fit_var
from rootward.methods.aerca.model import Model

__all__ = ["Model", "fit_aerca", "fit_var"]
