"""How the stepper controls its error, in both runtimes."""

#: A sub-step's error may be this share of a state's nominal value plus its magnitude.
TOLERANCE = 3e-4
#: The share of an error that counts even if it would die away before the step ends.
TRANSIENT_WEIGHT = 0.001
#: Of a sub-step over the one before.
MAX_GROWTH = 6.0
#: So many tries mean that an error within the tolerance throws a state to and fro across a sharp
#: bend of its law. After each such run the tolerance is cut tenfold, up to `MAX_STRICTNESS`.
ATTEMPTS_BEFORE_TIGHTENING, MAX_STRICTNESS = 1000, 1e4
#: Seconds. If even this is refused, errors have piled up to states that have no rates, such as a
#: temperature below absolute zero. The step then starts again, and its tolerance is cut likewise.
SHORTEST_SUBSTEP = 1e-30
#: After this many tries a step counts as failed.
MAX_SUBSTEPS = 100_000


def steady_progress(may_oscillate: bool) -> float:
    """A run of tries that covers this share of the step follows an oscillation, and cuts nothing.

    In a model that has none, no progress is enough: errors could pile up unseen.
    """
    return 0.02 if may_oscillate else 2.0
