"""What the lessons say must be what their pictures show."""

import netbuild
from netbuild.advice.answer import Advice
from netbuild.ui.learn import pictures
from netbuild.ui.learn.lessons import LESSONS
from netbuild.ui.state import links
from netbuild.ui.state.workspace import Workspace


def test_the_new_hire_turns_from_heads_to_managers_to_the_chief():
    answers = [Advice(question, question.search()) for question in pictures.new_hire_questions().values()]
    chart, informal, uphill = (advice.ties for advice in answers)
    assert all(name.startswith("Head of") for name in chart) and all(advice.optimal for advice in answers)
    assert sum("manager" in name for name in informal) == 2
    assert "Chief executive" in set(uphill) - set(informal)


def test_before_the_guess_greedy_is_shown_at_its_best():
    karate = netbuild.read("karate")
    assert [netbuild.solve(karate, key).size for key in ("max", "greedy", "exact-cover")] == [7, 2, 2]


def test_a_link_reaches_every_lesson_and_no_further():
    for asked, opened in ((len(LESSONS), len(LESSONS)), (len(LESSONS) + 1, 1)):
        links.apply(space := Workspace(), {"lesson": str(asked)}, "learn")
        assert space.lesson == opened
