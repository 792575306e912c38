"""A tender is the operator's case, and each offer is its bidder's."""

from evaluations.workflow.offers import OFFER_PROCEDURE
from evaluations.workflow.tenders import TENDER_PROCEDURE
