"""Work that takes many runs: sweeps, sizing, training and validation."""
