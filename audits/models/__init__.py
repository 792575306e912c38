from audits.models.disputes import Audit, AuditResult, Proposal
from audits.models.investigations import Evidence, Investigation, MeterReading
from audits.models.questions import Answer, Question
from audits.models.review import Reclassification
