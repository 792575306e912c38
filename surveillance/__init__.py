"""Colombia: daily dominance and conduct tests."""

import figures.moved  # noqa: F401
