"""The letters that the operator sends the agent of a case."""

from datetime import date
from typing import Any

from casework.services.acts import Step
from casework.services.notices import Letter
from figures.editions import Edition
from registry.selectors import edition_for


def factor_edition(day: date) -> Edition:
    return edition_for(day.year).providing(lambda rules: rules.has_performance_factor)


def write_to_agent(
    step: Step, kind: str, subject: str, article: str, answer_by: date | None = None, **context: Any
) -> None:
    """Send a letter about a study or, in a case with none, about a performance factor."""
    template, agent = f"efficiency/letters/{kind}.html", step.case.organisation
    figures = context.get("figures", ())
    cited = (step.case.study.governed_by if hasattr(step.case, "study") else factor_edition(step.today)).cite(article)
    step.send(Letter(template, subject, [agent], context, article=cited, answer_by=answer_by, figures=figures))
