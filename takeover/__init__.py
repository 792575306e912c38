"""Panama: taking over a running market from one workbook, and giving it back as one."""

import figures.moved  # noqa: F401
