from declarations.models.annual import AnnualReport, Backing, MaintenanceDone, UnitReport
from declarations.models.dispatch import DispatchWeek, Publication, PublicationPrint, PublishedCost, SettledEvent
from declarations.models.factors import EfficientCost, FactorRevocation, FirstWeeklyFactor, OmFactor, UnitFile
from declarations.models.fuel import AccountsPeriod, FuelMovement, FuelStock, SupportDemand
from declarations.models.imported import (
    ImportedAssociatedCost,
    ImportedCim,
    ImportedFiling,
    ImportedMethod,
    ImportedMovement,
)
from declarations.models.ledgers import Ledger, LedgerLine, LineGroup
from declarations.models.periodic import MaintenanceProgramme, QuarterlyReport
from declarations.models.petitions import (
    CimRequest,
    GrantRevocation,
    MethodRequest,
    NewUnitRequest,
    Petition,
    SpecialCaseClaim,
)
from declarations.models.weekly import ExpectedMarginalCost, Revaluation, WeeklyDeclaration
