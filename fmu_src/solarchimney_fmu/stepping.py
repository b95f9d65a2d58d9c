"""The settings of the time stepper."""

#: A sub-step's error may be this share of a state's nominal value plus its magnitude.
TOLERANCE = 2e-4
#: After this many tries a step counts as failed.
MOST_SUBSTEPS = 100_000
