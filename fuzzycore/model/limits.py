"""How large a problem may be. docs/formats.md lists these for users."""

from fuzzycore.model.errors import InputError

FILE_BYTES = 20_000_000
UNPACKED_BYTES = 100_000_000
VARIABLES = 100_000
ROWS = 100_000
OBJECTIVES = 12
TABLE_LINES = ROWS + 2 * OBJECTIVES + 3
TEXT_LINES = 1_000_000
FILE_LINES = 5_000_000
SIGNS_A_LINE = 2_000_000
"""With spaces and brackets: twenty for each variable, more than the longest fuzzy term has."""
TABLE_CELLS = 25_000_000
"""Empty ones too."""
FILLED_CELLS = 10_000_000
LINK_CHARACTERS = 7_500
"""Common proxies refuse a request line of over 8 KB."""
LINK_UNPACKED_BYTES = 1_000_000
WORKBOOK_STEPS = 10_000_000
"""Cells read and terms added in following a workbook's formulas: some seconds' work."""
WORKBOOK_COEFFICIENTS = 2_000_000
NONLINEAR_TERMS = 100_000
NESTING = 60
EXPONENT = 100
MAGNITUDE = 1e18
NAME_LENGTH = 255
DEFAULT_SECONDS = 30.0
LONGEST_SECONDS = 3600.0


def check_line(line: str) -> None:
    check_count(sum(map(line.count, "+-−*/( ")), SIGNS_A_LINE, "signs and spaces in one line")


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"too many {what}: the limit is {limit:,}")
