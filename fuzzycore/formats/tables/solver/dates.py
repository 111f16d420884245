"""Compute Excel's date functions, which criteria often use. A date is a count of days."""

import calendar
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from fuzzycore.formats.tables.solver.typed import serial_of
from fuzzycore.formats.tables.solver.values import Arithmetic, Scalar


def _moment(excel: Arithmetic, date: Scalar) -> datetime:
    days = excel.integer(date)
    if days < 0:
        raise ValueError
    return excel.epoch + timedelta(days)


def _first_of(year: int, month: int) -> datetime:
    """Return a month's first day. Months outside 1 to 12 run on into the other years."""
    return datetime(year + (month - 1) // 12, (month - 1) % 12 + 1, 1)


def _date(excel: Arithmetic, year: Scalar, month: Scalar, day: Scalar) -> float:
    number = excel.integer(year)
    first = _first_of(number if number >= 1900 else number + 1900, excel.integer(month))
    return serial_of(first, excel.epoch) + excel.integer(day) - 1


def _time(excel: Arithmetic, hours: Scalar, minutes: Scalar, seconds: Scalar) -> float:
    return (
        (3600 * excel.integer(hours) + 60 * excel.integer(minutes) + excel.integer(seconds))
        % 86_400
        / 86_400
    )


def _months_later(excel: Arithmetic, date: Scalar, months: Scalar, *, at_end: bool) -> float:
    start = _moment(excel, date)
    first = _first_of(start.year, start.month + excel.integer(months))
    last_day = calendar.monthrange(first.year, first.month)[1]
    return serial_of(
        first.replace(day=last_day if at_end else min(start.day, last_day)), excel.epoch
    )


ON_DATES: dict[str, Callable[..., float]] = {
    "DATE": _date,
    "TIME": _time,
    "EDATE": partial(_months_later, at_end=False),
    "EOMONTH": partial(_months_later, at_end=True),
    "YEAR": lambda excel, date: float(_moment(excel, date).year),
    "MONTH": lambda excel, date: float(_moment(excel, date).month),
    "DAY": lambda excel, date: float(_moment(excel, date).day),
}
