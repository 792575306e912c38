from typing import Any

from audits.selectors.questions import pending_questions, questions_of
from casework.views.base import CasePage
from declarations.views.annual import InReport
from registry.roles import AGENTS


class QuestionsPage(InReport, CasePage):
    template_name = "audits/desk/questions.html"

    def contents(self) -> dict[str, Any]:
        pending = set(pending_questions(self.case).values_list("pk", flat=True))
        questions = sorted(questions_of(self.case), key=lambda question: question.pk not in pending)
        return {
            "questions": questions,
            "pending": pending,
            "answered": sum(bool(question.answers.all()) for question in questions if question.pk in pending),
            "may_answer": self.viewer.role in AGENTS,
        }
