"""Radius, diameter, center and periphery, from bounds on every node's eccentricity.

Single searches settle most networks. When they stop paying, sweeps go from 64 sources at once: by turns outlying nodes,
and inner ones as landmarks. Where all nodes look alike, as in a random regular graph, about half still need a search.
"""

from netbuild.graph.eccentricity.questions import Eccentricities, Span

__all__ = ["Eccentricities", "Span"]
