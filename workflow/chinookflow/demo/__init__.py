"""A seeded generator of synthetic, Sacramento-like inputs in the real formats."""
