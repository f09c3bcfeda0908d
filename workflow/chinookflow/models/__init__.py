"""The population models. Each is a folder with its settings, its parameters, `simulate` and its metrics."""
