"""The map editor: one SVG component for drawing the network, the disaster and the depots."""

from trpcore.ui.editor.component import map_editor, marking_map

__all__ = ["map_editor", "marking_map"]
