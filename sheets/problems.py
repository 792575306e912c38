"""Why a file cannot be read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from figures.messages import Message


@dataclass(frozen=True)
class Question:
    """What the user can tell the reader to settle a problem: see `Options.answer`."""

    option: str
    """The name of a field of `Options`."""
    choices: tuple[tuple[str, Message], ...]
    """Each answer with its label."""
    column: str = ""
    """The key of the column concerned, for `columns` and `values`. The doubt's name, for `answers`."""
    written: str = ""
    """The unknown value, for `values`."""

    @property
    def name(self) -> str:
        """`decimal`, `columns.amount` or `values.category:Fijo`."""
        return self.option + (f".{self.column}" if self.column else "") + (f":{self.written}" if self.written else "")

    def to_json(self) -> dict[str, Any]:
        choices = [{"value": value, "label": label.to_json()} for value, label in self.choices]
        return {"option": self.option, "choices": choices, "column": self.column, "written": self.written}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        choices = tuple((choice["value"], Message.from_json(choice["label"])) for choice in stored["choices"])
        return cls(stored["option"], choices, stored["column"], stored["written"])


@dataclass(frozen=True, slots=True)
class Problem:
    message: Message
    cell: str | None = None
    """`H5`, `Mayor!H5` in a workbook, or the key's path in a JSON file."""
    question: Question | None = None

    def __str__(self) -> str:
        return f"{self.cell}: {self.message}" if self.cell else str(self.message)

    def to_json(self) -> dict[str, Any]:
        question = self.question.to_json() if self.question else None
        return {"message": self.message.to_json(), "cell": self.cell, "question": question}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        question = Question.from_json(stored["question"]) if stored["question"] else None
        return cls(Message.from_json(stored["message"]), stored["cell"], question)


@dataclass(frozen=True)
class Doubt:
    """A question that did not stop the reading, and the answer that was taken."""

    problem: Problem
    taken: str
    is_open: bool
    """It deserves a look, and nobody has answered it."""

    def to_json(self) -> dict[str, Any]:
        return self.problem.to_json() | {"taken": self.taken, "is_open": self.is_open}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls(Problem.from_json(stored), stored["taken"], stored["is_open"])


class FileError(Exception):
    """A problem that ends the reading, raised inside this package where the file's name is not at hand."""

    def __init__(self, message: Message, cell: str | None = None, question: Question | None = None) -> None:
        self.problem = Problem(message, cell, question)
        super().__init__(self.problem)


class ReadError(Exception):
    """Everything that is wrong with one file. A format raises it too, for faults that only it can see."""

    def __init__(self, source_name: str, problems: Iterable[Problem], reading: Mapping[str, Any] | None = None) -> None:
        self.source_name = source_name
        self.problems = tuple(problems)
        self.reading = reading
        """How the file was read, if the reader got that far."""
        super().__init__(source_name, self.problems)

    def __str__(self) -> str:
        return "\n".join(f"{self.source_name}: {problem}" for problem in self.problems)
