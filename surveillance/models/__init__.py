from surveillance.models.files import DeliveredFile, Delivery, InputFile, WatchedFile
from surveillance.models.registers import Agent, ControlDeclaration, Cro1, Policy, Resource, Unit
from surveillance.models.reports import ConductCase, DayCase, Report
from surveillance.models.runs import DayRun, ResourceResult, RunRequest, SkippedDay, Standing
