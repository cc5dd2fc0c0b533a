"""Donut: a variational autoencoder that scores how unlikely each sample of a KPI is.

After Xu and others, "Unsupervised Anomaly Detection via Variational Auto-Encoder for Seasonal KPIs
in Web Applications" (WWW 2018). `train` needs torch; a trained `Model` needs only numpy. One model
serves all KPIs of a ROCKA cluster, and `calibrate` gives each its own scale and threshold, without
labels. NaN or an infinity is a missing sample.
"""

from rootward.methods.donut.detector import Detector, calibrate, train_per_cluster
from rootward.methods.donut.model import Model
from rootward.methods.donut.training import Training, train

__all__ = ["Detector", "Model", "Training", "calibrate", "train", "train_per_cluster"]
