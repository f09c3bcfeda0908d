"""Size classes, and the winter-run calendar."""

import numpy as np

SIZE_CLASSES = ("small", "medium", "large", "very_large")
SMALL, MEDIUM, LARGE, VERY_LARGE = range(4)
SIZES = len(SIZE_CLASSES)
WEIGHT_G = (0.5, 1.8, 9.1, 31.4)

BROOD_YEARS = np.arange(1980, 2000)
WARM_UP_BROODS = 5

ARRIVAL_MONTHS = (1, 2, 3, 4)
ARRIVAL_SHARES = (0.125, 0.375, 0.375, 0.125)
SPAWNING_MONTHS = (5, 6, 7)
SPAWNING_SHARES = (0.2222222, 0.5555556, 0.2222222)
EARLY_MONTHS = (9, 10, 11, 12)  # of the brood year
LATE_MONTHS = (1, 2, 3, 4, 5)  # of the year after
JUVENILE_MONTHS = EARLY_MONTHS + LATE_MONTHS
WEEKS_IN_A_MONTH = 4
RETURN_AGES = (2, 3, 4)
RETURN_SHARES = (0.25, 0.5, 0.25)
