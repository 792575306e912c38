from efficiency.models.accepted import Curve, PerformanceFactor, StartStopFigure
from efficiency.models.cases import FactorFiling, Study
from efficiency.models.use import Duty, Forewarning, HoursReport, MajorMaintenance
