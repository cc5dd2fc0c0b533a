from rootward.diagnosis.score import WEIGHTS
from tools.scorer.priors import PRIORS


def test_every_feature_has_a_weight_of_the_sign_of_its_prior():
    assert list(WEIGHTS) == list(PRIORS)
    assert [name for name, prior in PRIORS.items() if prior * WEIGHTS[name] < 0] == []
