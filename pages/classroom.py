from trpcore.ui.frame import open_page

open_page("Classroom")
