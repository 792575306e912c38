"""The demo's tenders."""
