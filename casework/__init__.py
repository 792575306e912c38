"""What every procedure shares: case, event log, obligation, document, notice, job and outbox."""

import figures.moved  # noqa: F401
