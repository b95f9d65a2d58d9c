"""What most layers need: run periods, time series and progress."""
