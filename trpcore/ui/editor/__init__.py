"""The map editor: one SVG component for drawing the network, the disaster and the depots."""

from trpcore.ui.editor.component import map_editor

__all__ = ["map_editor"]
