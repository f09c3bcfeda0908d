"""Size classes, and each run's calendar."""

from typing import Literal, NamedTuple

Run = Literal["winter", "spring"]

SIZE_CLASSES = ("small", "medium", "large", "very_large")
SMALL, MEDIUM, LARGE, VERY_LARGE = range(4)
SIZES = len(SIZE_CLASSES)
WEIGHT_G = (0.5, 1.8, 9.1, 31.4)

PUBLISHED_YEARS = (1980, 1999)  # the first brood and the last
WARM_UP_BROODS = 5
ARRIVAL_SHARES = (0.125, 0.375, 0.375, 0.125)  # by month
ADULT_MONTHS = len(ARRIVAL_SHARES)  # of arrival, and as many again of spawning
WEEKS_IN_A_MONTH = 4
RETURN_AGES = (2, 3, 4)
RETURN_SHARES = (0.25, 0.5, 0.25)


class LifeHistory(NamedTuple):
    """Months count from January of the brood year, so that 13 is the next January."""

    first_arrival: int
    spawning_shares: tuple[float, ...]  # of the months after the last arrival
    early_months: range  # in which juveniles use the area that suits fry
    late_months: range  # in the last of which they all leave, but for yearlings
    yearling_months: range

    @property
    def arrival_months(self) -> range:
        return range(self.first_arrival, self.first_arrival + ADULT_MONTHS)

    @property
    def juvenile_months(self) -> range:
        return range(self.early_months.start, self.late_months.stop)


LIFE_HISTORIES = {
    "winter": LifeHistory(1, (0.2222222, 0.5555556, 0.2222222, 0), range(9, 13), range(13, 18), range(0)),
    "spring": LifeHistory(3, (0, 0, 0.5, 0.5), range(11, 14), range(14, 18), range(17, 23)),
}
YEARLING_GROWTH_MONTHS = (9, 10)  # of the calendar
