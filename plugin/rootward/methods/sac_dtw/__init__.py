"""SAC-DTW."""
