"""Long runs in this process, looped in compiled code and without an FMU."""
