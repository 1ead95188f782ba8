"""The Classroom and the students' page, without a browser."""

from tests.cases import line
from tests.test_pages import shown
from trpcore.ui.workspace import Workspace


def test_the_step_of_the_worked_example_outlasts_a_reload():
    workspace = Workspace(line())
    shown("classroom", workspace).radio[0].set_value("3. Damage is an area").run()
    assert shown("classroom", workspace).radio[0].value == "3. Damage is an area"


def test_a_student_who_leaves_the_code_empty_is_asked_for_it():
    app = shown("join", Workspace(line()))
    app.text_input(key="nickname").set_value("Ada")
    app.button[0].click().run()
    assert any("Type the code that is on" in each.proto.body for each in app.get("html"))
