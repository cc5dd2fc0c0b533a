"""Private: writes a first preset for a job, with meanings guessed from its metrics' names."""

from rootward.doctor.starter._writing import write_starter_preset

__all__ = ["write_starter_preset"]
