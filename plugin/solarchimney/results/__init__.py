"""Results as data: the summary, its warnings, and the files that hold them."""
