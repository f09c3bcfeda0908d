"""Temperature-dependent mortality of winter-run eggs, by the models of Martin and others (2017) and Anderson (2018)."""
