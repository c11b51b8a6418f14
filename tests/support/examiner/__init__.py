"""Says, at any instant, whether a simulated chip does what it was told.

It knows the datasheets and the promised behaviour, and nothing of the driver.
"""
