"""Revoking an accepted curve or an approved performance factor. The one before it is in force again."""

from casework.services.acts import Step
from casework.services.remedies import send_revocation
from casework.services.showing import show_figures
from efficiency.models import Curve, CurveRevocation, PerformanceFactor, PerformanceRevocation, Study
from efficiency.selectors.contents import StudyFile
from efficiency.services.curves import compare_curve
from efficiency.services.duties import refresh_duties
from efficiency.services.letters import factor_edition
from figures.messages import Message


def revoke_curve(step: Step, text: str) -> None:
    curve = Curve.objects.get(case=step.case, revocation=None)
    CurveRevocation.objects.create(curve=curve, day=step.today)
    Study.objects.filter(case=step.case).update(report=None)
    refresh_duties(curve.unit, step.at)
    file = StudyFile(step.case)
    instead = file.previous
    show_figures(lambda _viewer: compare_curve(file, instead.polynomial if instead else None, step.today, curve))
    if instead and instead.origin:
        holds = Message("The curve approved by {reference} is in force instead.", reference=instead.approval)
    elif instead:
        holds = Message("The curve of case {number} is in force instead.", number=instead.case)
    else:
        holds = Message("The unit is left with no accepted curve.")
    effect = Message(
        "The curve ends, with its start and stop figures and its performance factors, and its data are under review "
        "again. {holds} A weekly declaration that was filed with it must be filed again.",
        holds=holds,
    )
    send_revocation(step, text, effect, article=file.edition.cite(file.edition.rules.fit_article))


def revoke_factor(step: Step, text: str) -> None:
    factor, edition = PerformanceFactor.objects.get(case=step.case, revocation=None), factor_edition(step.today)
    PerformanceRevocation.objects.create(factor=factor, day=step.today)
    refresh_duties(factor.curve.unit, step.at)
    effect = Message("The factor is under review again. The curve's earlier one, if it has any, is in force instead.")
    send_revocation(step, text, effect, article=edition.cite(edition.rules.factor_months.article))
