"""From CalSim and HEC-5Q output to Sacramento River Chinook salmon populations."""

__version__ = "0.1.0"
