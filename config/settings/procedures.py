"""What an operator may choose about the procedures."""

from config.settings.site import env

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_HALF_HOURS = [f"{hour:02}:{minute}" for hour in range(24) for minute in ("00", "30")]

VEEDOR_RETEST_DAYS = env.int("VEEDOR_RETEST_DAYS", 90)
VEEDOR_XM_FOLDER = env.str("VEEDOR_XM_FOLDER", "")
DATA_UPLOAD_MAX_NUMBER_FILES = 1000  # A month of XM's files is picked at once.
VEEDOR_WEEK_START = env.choice("VEEDOR_WEEK_START", "saturday", _WEEKDAYS)
VEEDOR_FIRST_WEEK = env.choice("VEEDOR_FIRST_WEEK", "starts", ("starts", "contains"))
VEEDOR_LOW_CAPACITY_FACTOR = env.decimal("VEEDOR_LOW_CAPACITY_FACTOR", "0.05")
VEEDOR_ANSWER_DAYS = env.int("VEEDOR_ANSWER_DAYS", 10)
VEEDOR_TARGET_DAYS = env.int("VEEDOR_TARGET_DAYS", 15)
VEEDOR_FILING_DAY = env.choice("VEEDOR_FILING_DAY", "thursday", _WEEKDAYS)
VEEDOR_FILING_HOUR = env.choice("VEEDOR_FILING_HOUR", "10:00", _HALF_HOURS)
