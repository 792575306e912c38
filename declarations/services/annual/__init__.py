"""Preparing and filing the annual report. The app that reviews it declares the procedure."""
