"""Panama: test protocols, readings, consumption curves and retest triggers."""

import figures.moved  # noqa: F401
