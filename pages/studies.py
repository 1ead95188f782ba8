"""An address of releases 0.1 and 0.2. It opened on the risk study, which is on What if."""

from trpcore.ui.menu import forward_to

forward_to("what_if", tab="risk")
