"""The error that users are meant to read."""


class SolarChimneyError(Exception):
    """Something failed that is not the fault of the input. The message says what."""
