"""The lessons' words. Their pictures are in pictures.py."""

from collections.abc import Callable
from typing import NamedTuple

from streamlit.delta_generator import DeltaGenerator

from netbuild.ui.learn import pictures


class Lesson(NamedTuple):
    label: str
    title: str
    text: str
    show: Callable[[DeltaGenerator], None]  # draws the picture; its controls go in the given container


LESSONS = (
    Lesson(
        "Distance",
        "How central is a node?",
        """
The **distance** between two nodes is the fewest hops from one to the other. Click a node: the numbers
show its rings, one hop out, two hops out, and so on.

Its outermost ring is its **eccentricity**. The smallest eccentricity in a network is the **radius**, and
the nodes that have it are the **center**. The largest is the **diameter**.

Can you find a node whose eccentricity is the diameter?
""",
        pictures.rings,
    ),
    Lesson(
        "The newcomer",
        "A new family comes to Florence",
        """
These are the marriages among Florence's great families around 1430. You arrive knowing nobody, and want
to be as central as the Medici. Every tie is costly, so you want few.

The radius is 3. A family that you tie to **covers** everyone within 2 hops of it, which puts them within
3 of you. The families that you choose are your **brokers**.

Click families to tie to them. One tie is never enough. Can you do it with two?
""",
        pictures.florence,
    ),
    Lesson(
        "Fig. 1",
        "Why the simpler rule wins",
        """
Both algorithms keep picking the uncovered node with the most ties, and both start with node 3.

**Max** then deletes the covered nodes. That cuts the paths among those that are left, so 8, 14 and 26
each need a tie of their own.

**S-Max**, the simplified one, deletes nothing. Paths through covered nodes still count, so node 13 covers
all the rest. Press play: five ties against two.
""",
        pictures.figure_one,
    ),
    Lesson(
        "Fig. 2",
        "Befriend the friends of the center",
        """
A center node reaches everyone within the radius, always by way of one of its neighbours. So **Center**
ties to all those neighbours, and the newcomer becomes the center node's twin.

**Imp-Center** takes the best-connected neighbour first, then looks at what is still uncovered. If the
largest piece is small enough, one tie to its middle covers it.

Press play: four ties against three.
""",
        pictures.figure_two,
    ),
    Lesson(
        "Cover or center",
        "Covering is not always being central",
        """
The paper's idea is a good one: cover everybody, and the newcomer is as central as the old center was.
Every one of its heuristics rests on it.

It overlooks one thing, when it concludes that the newcomer is then in the center. The new ties are
shortcuts for the old members too.

On this path, Btw ties to 2 and 5, and everyone is within 3 hops. But now node 2 reaches everyone in 2.
Other ties do reach the center, so netbuild always measures both.
""",
        pictures.path_of_six,
    ),
    Lesson(
        "Why it is hard",
        "Why nobody has a fast, perfect rule",
        """
A **dominating set** has every node in it or next to it. No fast way to find a smallest one is known: the
problem is **NP-hard**.

Theorem 1 hides that problem inside ours. Copy each node three times, in a chain. Tie all the top copies
together, and the middle ones as in the original.

To get near every bottom copy, the newcomer must dominate the original. So a fast way to find the fewest
brokers would find smallest dominating sets too.
""",
        pictures.three_layers,
    ),
    Lesson(
        "Diameter",
        "An airline adds a destination",
        """
The diameter is the most flights that any trip needs. How many routes must a new city get, so that no trip
needs more than before? Theorem 3 has three cases.

**(a)** Some cities are more central than others: one route, to a center.

**(b)** Every pair has a direct flight: a route to every city.

**(c)** All are equally central, as on a ring: one route is too few, but copying one city's routes works.

With more routes, the new city can even **shrink** the diameter.
""",
        pictures.airline,
    ),
    Lesson(
        "Your situation",
        "The Pazzi want in",
        """
The paper's newcomer knows nobody and may approach anybody. Real people are rarely so free.

The Pazzi are in Florence's network already, but at its very edge: five hops from the farthest family. And they
are rivals of the Medici, so the obvious tie is out.

netbuild's **advice** starts from such a situation. Ask for fewer hops, or turn down a family, and see the answer
change. Can you make the goal impossible?
""",
        pictures.pazzi,
    ),
    Lesson(
        "Greedy",
        "Is the obvious rule the best?",
        """
Here is a rule that the paper leaves out: always tie to whoever covers the most of those still uncovered. Press
play: two ties against Max's seven. In the experiments, this **greedy** rule finds the fewest ties far more often than
any of the paper's.

Is it always best? Guess, and netbuild searches every small network for one where it fails.

A rule like this is three lines of Python. Start from `examples/my_rule.py`, and race yours on Compare.
""",
        pictures.greedy,
    ),
    Lesson(
        "A new hire",
        "The chart is not the company",
        """
You join a made-up company, and know only your manager. Which three people bring you closest to everyone?

By the **chart** alone, heads of departments. But people also have **informal ties**, and two managers
turn out to be better placed.

Word goes down more easily than up. Make the **way up** four times as long, and it pays to know the chief.

The paper leaves such networks as an open problem. This model is ours, not its authors'.
""",
        pictures.new_hire,
    ),
)
