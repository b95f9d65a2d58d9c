"""A reader for each format of weather file. Each gives `Records`."""
