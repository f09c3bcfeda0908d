"""Area by quality class against one driver, such as flow or X2."""

from typing import NamedTuple

import numpy as np


class Curve(NamedTuple):
    x: np.ndarray  # rising
    area_m2: np.ndarray  # by class and x

    def at(self, x: np.ndarray) -> np.ndarray:
        """Straight lines between the points. Beyond either end, that end's areas hold."""
        return np.array([np.interp(x, self.x, area_m2) for area_m2 in self.area_m2])

    def side(self, x: np.ndarray) -> np.ndarray:
        """−1 below the curve's range, 0 within it and 1 above."""
        slack = 1e-6 * np.abs(self.x)  # units were converted on the way
        return (x > self.x[-1] + slack[-1]).astype(np.int8) - (x < self.x[0] - slack[0])
