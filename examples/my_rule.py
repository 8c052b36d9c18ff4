"""A rule of your own. Copy this file, start the app with it, and change it while the app runs:

streamlit run app.py -- --algorithms examples/my_rule.py
"""

import netbuild


@netbuild.algorithm("my-rule", goal="cover", title="My rule", idea="the best-connected friend of the loneliest")
def my_rule(state):
    degree = state.graph.degree
    loneliest = min(state.uncovered, key=degree)
    friend = max(state.ball(loneliest), key=degree)
    return netbuild.Pick(friend, f"{loneliest} has the fewest ties, and {friend} the most of all who can cover it.")
