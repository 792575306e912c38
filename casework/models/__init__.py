from casework.models.cases import Case, Counter, Event, OfCase, Participant, Version
from casework.models.documents import Document
from casework.models.findings import Finding
from casework.models.imports import DecidedOrImported, Import, Importable, Imported, Origin
from casework.models.jobs import Job
from casework.models.notices import Notice, Recipient
from casework.models.obligations import Obligation
from casework.models.office import ActDraft, Insistence, Numbering, Reply, Revocation
from casework.models.outbox import Mail
from casework.models.reminders import Reminder, TurnMessage
from casework.models.uploads import RememberedOptions, Upload
