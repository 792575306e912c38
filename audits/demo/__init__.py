"""The demo's annual reports."""
