"""Says, at any instant, whether a simulated chip does what it was told.

It knows the datasheets and the promised behaviour, and nothing of the driver.
It does not judge colour fades, `flash`, a fill's glide, or whether effects are in step.
Loosen it only together with a planted bug that it still catches.
"""
