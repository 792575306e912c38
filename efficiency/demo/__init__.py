"""The demo's Panamanian generators, and their efficiency tests."""
