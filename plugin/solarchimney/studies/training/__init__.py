"""Training neural networks: on our own physical models, or on a table of measurements."""
