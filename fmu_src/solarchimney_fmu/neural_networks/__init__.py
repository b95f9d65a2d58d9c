"""Feed-forward neural networks: what one is, its file, and those that come with the package."""
