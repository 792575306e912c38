"""The demo's Colombian market."""
