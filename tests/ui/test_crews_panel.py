"""The fields of a crew on the Crews page."""

from tests.cases import line
from tests.test_pages import shown
from tests.ui.test_compare import field
from trpcore.ui.workspace import Workspace


def test_a_shift_in_hours_can_be_emptied_again():
    workspace = Workspace(line())
    app = shown("crews", workspace)
    field(app, "Works (h)").set_value(8.0).run()
    assert workspace.scenario.crews[0].shift.work_hours == 8
    assert not field(app, "Works (h)").proto.HasField("default")
    field(app, "Works (h)").set_value(None).run()
    assert workspace.scenario.crews[0].shift is None
