"""Alert rules and statuses: lights that follow a condition, with no automation.

    condition → tree of points → causes → annunciator → alert on the lights

A point is one test of one entity, as an alarm panel has one for each sensor. Read
`points/point.py`, `tree.py`, `annunciator.py` and `rule.py` first, in that order.
"""
