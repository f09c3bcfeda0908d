"""From CalSim nodes to model drivers."""
