"""The data that the browser's player draws: a network once, and runs or stills on it."""

from netbuild.views.picture.drawing import Mode, Packet, has_map, mode_for, picture

__all__ = ["Mode", "Packet", "has_map", "mode_for", "picture"]
