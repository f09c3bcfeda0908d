"""NOAA's Sacramento River Chinook life-cycle model (Hendrix and others 2024), with parameters fitted here."""
