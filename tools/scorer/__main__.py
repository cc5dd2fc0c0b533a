"""Fits the scorer, writes its weights, and prints how well they do on systems left out."""

import json
from pathlib import Path

import click

from lab.scoring.trials import INCIDENTS, TRIALS
from tools.scorer.evaluate import judge, print_ablation, print_calibration, print_figures
from tools.scorer.fit import example, fit_weights, left_out
from tools.scorer.labelled import NO_STORE_PRESETS, lab_incidents, public_incidents, trial_incidents
from tools.scorer.other_metrics import RECORDINGS, print_other_metrics
from tools.scorer.variants import variants

_ROOT = Path(__file__).parents[2]
_WEIGHTS = _ROOT / "plugin/rootward/diagnosis/weights.json"


@click.command()
@click.argument(
    "reference_data",
    envvar="ROOTWARD_REFERENCE_DATA",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
)
@click.option("--ablation", is_flag=True, help="Also leave out each method in turn.")
def main(reference_data: Path, ablation: bool) -> None:
    """Fit the weights to the cases and stacks in REFERENCE_DATA, and to the lab's own."""
    incidents = list(public_incidents(reference_data))
    if not incidents:
        raise click.ClickException(
            f"{reference_data} has no cases. It needs the folders incidents and more-incidents."
        )
    for truth in sorted(RECORDINGS.glob("*/truth.json")):
        incidents += lab_incidents(truth.parent)
        incidents += lab_incidents(truth.parent, NO_STORE_PRESETS)
    for listed in sorted(
        [*reference_data.glob(f"stacks/*/{INCIDENTS}"), *TRIALS.glob(f"*/{INCIDENTS}")]
    ):
        incidents += trial_incidents(listed.parent)
    incidents = [variant for each in incidents for variant in variants(each)]
    examples = list(map(example, incidents))
    _WEIGHTS.write_text(json.dumps(fit_weights(examples), indent=2) + "\n")
    weights = left_out(examples)
    unseen = judge(incidents, weights.__getitem__)
    print_figures("Each system left out", unseen)
    print_calibration(unseen)
    if ablation:
        print_ablation(incidents, weights.__getitem__)
        print_other_metrics(incidents, weights.__getitem__)


if __name__ == "__main__":
    main()
