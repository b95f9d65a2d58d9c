"""Training the shipped surrogate again. It takes some minutes."""

import tempfile

from common import seconds, show

import solarchimney

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        minutes = seconds(lambda: solarchimney.train("chimney_ann", folder)) / 60
    show("train chimney_ann", f"{minutes:.1f} min", "", "", "10 min", minutes <= 10)
