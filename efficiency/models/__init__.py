from efficiency.models.accepted import (
    Curve,
    CurveRevocation,
    ImportedStartStop,
    PerformanceFactor,
    PerformanceRevocation,
    StartStop,
    StartStopFigure,
)
from efficiency.models.cases import FactorFiling, Study
from efficiency.models.use import Duty, Forewarning, HoursReport, MajorMaintenance
