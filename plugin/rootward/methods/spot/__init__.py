"""SPOT: a threshold that normal values pass with a chosen small probability, without labels.

After Siffer, Fouque, Termier and Largouet, "Anomaly Detection in Streams with Extreme Value
Theory" (KDD 2017). `threshold` fits the tail of normal values once; `stream` keeps fitting it as
values arrive. Both look at the upper tail, and a value is anomalous when it is strictly above its
threshold: pass magnitudes to watch both tails. NaN or an infinity is a missing sample.
"""

from rootward.methods.spot.peaks import stream, threshold

__all__ = ["stream", "threshold"]
