from registry.models.calendar import CalendarOverride, EditionPeriod
from registry.models.changes import Change
from registry.models.credentials import Invitation, SecondFactorRule, Token
from registry.models.organisations import Organisation
from registry.models.people import Absence, User
from registry.models.plants import Configuration, Fuel, Plant, Unit, UnitAmendment
