"""The data that the browser's player draws: a network once, and runs or stills on it."""

from netbuild.views.picture.drawing import Mode, Picture, has_summary, mode_for, picture
from netbuild.views.picture.packet import Packet

__all__ = ["Mode", "Packet", "Picture", "has_summary", "mode_for", "picture"]
