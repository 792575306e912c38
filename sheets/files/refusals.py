"""What is said of a file that cannot be opened at all."""

from figures.messages import Message
from sheets.problems import FileError


def damaged() -> FileError:
    return FileError(Message("The workbook is damaged or was cut short. Save it again and send the new copy."))


def too_wide() -> FileError:
    return FileError(Message("A line has more columns than a spreadsheet can hold."))


def protected() -> FileError:
    return FileError(Message("The file is protected with a password. Save a copy without the password."))


def wrong_type(name: str) -> FileError:
    return FileError(Message("This is a {type} file. Send the table as CSV, xlsx, xls or ods.", type=name))
