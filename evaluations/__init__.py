"""Argentina: benefit/cost ranking of tender offers."""

import figures.moved  # noqa: F401
