"""An address of releases 0.1 and 0.2. The replay is on Compare."""

from trpcore.ui.menu import forward_to

forward_to("compare")
