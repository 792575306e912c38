"""Settings, URLs, the Celery app, the command that runs everything, and the demo."""

import figures.moved  # noqa: F401
