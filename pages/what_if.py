from trpcore.ui.frame import open_page

open_page("What if")
