from evaluations.models.results import Appraisal, Placing, Ranking, Report
from evaluations.models.tenders import Bid, GasCut, Ruling, Tender
