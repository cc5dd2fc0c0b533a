"""Records a schedule of faults: the samples, the rules, the webhooks and the truth."""
