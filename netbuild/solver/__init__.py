"""The cheapest hitting set, with a bound on how cheap one can be. It knows no graphs.

`Conditions` says what an answer must meet, and `Search` finds one. The conditions may be far too many
to list: the search asks its caller to check each answer, and to add conditions that a wrong one breaks.
"""
