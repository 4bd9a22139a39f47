"""The input table Answers, and the codes of the warnings that need an answer."""

from eqbook.inputs import kept_questions
from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.shared.table import name

CONFLICT, DIFFERS = "conflict", "differs"
QUESTIONS = (
    CONFLICT, "implausible", DIFFERS, "similar-names", "relaxed-setting", "short-test",
    "not-enveloped-later", "analysis-fails", "undated", "overdue", "short-history",
    "history-repeats", "beyond-failure", "weak-fit", "open-assumption", "peak-credited",
    "short-aging", "no-acceleration", "slope-mismatch", "not-aged", *kept_questions.CODES,
)  # fmt: skip
QUESTIONS_IF_DECISIVE = ("curved", "ten-degree-not-conservative")
"""These are questions only where the shorter life or the lower energy would fail."""

ANSWERS = Schema(
    "Answers",
    (
        name(
            "question",
            "Question",
            "The code of a question that eqbook asked, such as implausible.",
            words={code: code for code in (*QUESTIONS, *QUESTIONS_IF_DECISIVE)},
        ),
        name("about", "About", "The equipment, or the name that the question tells you to type."),
        Field("answer", "Answer", "text", "", "Why the calculation is right as it stands."),
        SOURCE,
    ),
    "Leave this blank at first. If eqbook asks a question, correct the input or answer it here. "
    "Each answer is printed with its question.",
    known_by=("about",),
)
