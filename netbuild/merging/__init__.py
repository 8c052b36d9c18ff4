"""The fewest new ties between two networks that keep everybody within Δ hops of everybody.

The paper poses this problem and leaves it open. The definitions and the algorithms here are ours.
"""
