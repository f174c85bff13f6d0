"""Tables of places and flows, as people save them. Nothing here knows any epidemiology.

A table passes once through each stage: cells, header, chosen columns and rows, places and flows, checks.
"""
