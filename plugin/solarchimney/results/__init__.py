"""What a run gives back: the summary, the files, the report and the lines on the terminal."""
