"""The equations, and their application to the input tables. Nothing here knows of Excel.

In each file the plain equations come first. Temperatures and slopes are in K throughout.
"""
