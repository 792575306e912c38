"""Three procedures: a test, a curve from documents, and the 2012 edition's performance factor."""

from efficiency.workflow.documents import DOCUMENTED_CURVE
from efficiency.workflow.factors import FACTOR
from efficiency.workflow.field_test import TEST
