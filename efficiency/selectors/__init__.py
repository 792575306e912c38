"""Reads. What other packages need is here: the figures in force on a day."""

from efficiency.selectors.in_force import (
    curve_in_force,
    curves_in_force,
    performance_factor_in_force,
    start_stop_in_force,
)
