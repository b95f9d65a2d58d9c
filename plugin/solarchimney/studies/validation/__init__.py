"""The sections of the validation page. Each compares a model with its paper and its data."""
