from figures.messages import LabelledEnum, Message


class State(LabelledEnum):
    DRAFT = "draft", Message("Draft")
    FILED = "filed", Message("Filed")
