"""Fits the scorer, writes its weights, and prints how well they do on systems left out."""

import json
from pathlib import Path

import click

from tools.scorer.evaluate import judge, print_ablation, print_calibration, print_figures
from tools.scorer.fit import example, fit_weights
from tools.scorer.labelled import lab_incidents, public_incidents

_ROOT = Path(__file__).parents[2]
_WEIGHTS = _ROOT / "plugin/rootward/diagnosis/weights.json"
_RECORDINGS = _ROOT / "lab/recordings"


@click.command()
@click.argument(
    "reference_data",
    envvar="ROOTWARD_REFERENCE_DATA",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
)
@click.option("--ablation", is_flag=True, help="Also leave out each method in turn.")
def main(reference_data: Path, ablation: bool) -> None:
    """Fit the weights to the cases in REFERENCE_DATA and to the lab's recordings."""
    incidents = list(public_incidents(reference_data))
    if not incidents:
        raise click.ClickException(
            f"{reference_data} has no cases. It needs the folders incidents and more-incidents."
        )
    for truth in sorted(_RECORDINGS.glob("*/truth.json")):
        incidents += lab_incidents(truth.parent)
    examples = list(map(example, incidents))
    weights = fit_weights(examples)
    _WEIGHTS.write_text(json.dumps(weights, indent=2) + "\n")

    left_out = {
        system: fit_weights([each for each in examples if each.system != system])
        for system in {each.system for each in examples}
    }
    print_figures("Fitted on all", judge(incidents, lambda _: weights))
    unseen = judge(incidents, left_out.__getitem__)
    print_figures("Each system left out", unseen)
    print_calibration(unseen)
    if ablation:
        print_ablation(incidents, left_out.__getitem__)


if __name__ == "__main__":
    main()
