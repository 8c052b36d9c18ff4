"""Radius, diameter, center and periphery, from bounds on every node's eccentricity."""

from netbuild.graph.eccentricity.questions import Eccentricities, Span

__all__ = ["Eccentricities", "Span"]
