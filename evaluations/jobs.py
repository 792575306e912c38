"""The modules that declare this app's jobs, importers and sweeps."""

from evaluations.services import bids, gas_cuts, ranking, reception, reports, terms
