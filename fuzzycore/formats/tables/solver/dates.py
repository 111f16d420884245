"""Excel's functions of dates, which criteria often use. A date is a count of days."""

import calendar
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from fuzzycore.formats.tables.solver.typed import serial_of
from fuzzycore.formats.tables.solver.values import Arithmetic, Scalar


def _moment(a: Arithmetic, date: Scalar) -> datetime:
    days = a.whole(date)
    if days < 0:
        raise ValueError
    return a.epoch + timedelta(days)


def _first_of(year: int, month: int) -> datetime:
    """Months past December or before January run on into the other years."""
    return datetime(year + (month - 1) // 12, (month - 1) % 12 + 1, 1)


def _date(a: Arithmetic, year: Scalar, month: Scalar, day: Scalar) -> float:
    number = a.whole(year)
    first = _first_of(number if number >= 1900 else number + 1900, a.whole(month))
    return serial_of(first, a.epoch) + a.whole(day) - 1


def _time(a: Arithmetic, hours: Scalar, minutes: Scalar, seconds: Scalar) -> float:
    return (3600 * a.whole(hours) + 60 * a.whole(minutes) + a.whole(seconds)) % 86_400 / 86_400


def _months_later(a: Arithmetic, date: Scalar, months: Scalar, *, at_end: bool) -> float:
    start = _moment(a, date)
    first = _first_of(start.year, start.month + a.whole(months))
    last_day = calendar.monthrange(first.year, first.month)[1]
    return serial_of(first.replace(day=last_day if at_end else min(start.day, last_day)), a.epoch)


ON_DATES: dict[str, Callable[..., float]] = {
    "DATE": _date,
    "TIME": _time,
    "EDATE": partial(_months_later, at_end=False),
    "EOMONTH": partial(_months_later, at_end=True),
    "YEAR": lambda a, date: float(_moment(a, date).year),
    "MONTH": lambda a, date: float(_moment(a, date).month),
    "DAY": lambda a, date: float(_moment(a, date).day),
}
