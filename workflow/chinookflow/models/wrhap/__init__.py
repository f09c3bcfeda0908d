"""WRHAP, the winter-run habitat-based rearing model of Bellido-Leiva, Lusardi and Lund (2021)."""
