"""Read text such as "02134", "$1,500", "8:30" or "1 Mar 2024" as a spreadsheet reads numbers.

It does so in a criterion and beside an operator. Some spellings depend on the language of the
computer, which the file does not record, so a text can have several readings.
"""

import math
import re
from contextlib import suppress
from datetime import datetime

_NUMERAL = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(%?)\s*", re.I)
_CURRENCY = re.compile(r"^([-+]?)\s*[$€£¥]\s*|\s*[$€£¥]$")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?\s*%?")
_DECIMAL_COMMA = re.compile(r"[-+]?(\d+|[1-9]\d{0,2}(\.\d{3})+),\d+\s*%?")
_TIME = re.compile(
    r"(.*?)(?:\s*\b|(?<=\d)T)(\d+):([0-5]?\d)(?::([0-5]?\d(?:\.\d+)?))?\s*(?:([ap])m)?", re.I
)
_HOUR_ALONE = re.compile(r"(?<![\d:])(\d\d?) ?([ap]m)$", re.I)
_MONTH = r"(jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_MIGHT_BE_A_NUMBER = re.compile(rf"(?=.*\d)([-+\d\s.,:/'’()%$€£¥]|{_MONTH})+", re.I)
_DATE_FORMS = [
    *("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y"),
    *(
        form.replace("%Y", year).replace("%b", month)
        for form in ("%d %b %Y", "%d-%b-%Y", "%b %d, %Y", "%b %d %Y")
        for year in ("%Y", "%y")
        for month in ("%b", "%B")
    ),
    *("%b %Y", "%B %Y", "%b-%Y"),
    *(
        mark.join((*day_and_month, year))
        for mark in "/-"
        for day_and_month in (("%m", "%d"), ("%d", "%m"))
        for year in ("%Y", "%y")
    ),
]
LONGEST = 60
"""No date or number takes more characters than this."""
UNKNOWN = math.nan
"""This is the reading of a text that only some spreadsheets take for a number, as "3/4"."""


def numeral(text: str) -> float | None:
    """Return the number that is written in the way that every spreadsheet reads."""
    found = _NUMERAL.fullmatch(text)
    return float(found[1]) / (100 if found[2] else 1) if found else None


def readings(text: str, epoch: datetime) -> list[float]:
    """Return every number that the text may stand for. Plain words have none."""
    text = text.strip()
    if len(text) > LONGEST:
        return []
    amount = _CURRENCY.sub(lambda found: found[1] or "", text)
    if _GROUPED.fullmatch(amount):
        amount = amount.replace(",", "")
    elif _DECIMAL_COMMA.fullmatch(amount):
        amount = amount.replace(".", "").replace(",", ".")
    if (number := numeral(amount)) is not None:
        return [number]
    day, time = _without_time(text)
    if not day:
        return [time] if text else []
    if not _MIGHT_BE_A_NUMBER.fullmatch(day):
        return []
    return sorted(serial + time for serial in _days(day, epoch)) or [UNKNOWN]


def serial_of(moment: datetime, epoch: datetime) -> float:
    from openpyxl.utils.datetime import to_excel

    return float(to_excel(moment, epoch))


def _without_time(text: str) -> tuple[str, float]:
    """Return the text before a time of day, and that time in days."""
    found = _TIME.fullmatch(_HOUR_ALONE.sub(r"\1:00 \2", text))
    if not found:
        return text, 0.0
    hours = int(found[2]) % 12 + 12 * (found[5] in "pP") if found[5] else int(found[2])
    return found[1], (3600 * hours + 60 * int(found[3]) + float(found[4] or 0)) / 86_400


def _days(text: str, epoch: datetime) -> set[float]:
    days = set()
    for form in _DATE_FORMS:
        with suppress(ValueError):
            days.add(serial_of(datetime.strptime(text, form), epoch))
    return days
