"""Which O&M factor governs a unit on a day, and why."""
