"""What every page and endpoint shares: access, lists, forms, menus, number formats and charts."""

import figures.moved  # noqa: F401
