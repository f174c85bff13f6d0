"""Tables of places and flows, as people save them. Nothing here knows any epidemiology.

A table passes once through each stage, which takes the last one's result and its own few options:

1. `cells` opens a file as a `Sheet` of text.
2. `header` finds the header and the rows under it. For a matrix, `matrices` does this and the next.
3. `columns` chooses the columns, and `selection` the rows.
4. `places` and `flows` read the names and the numbers.
5. `checks` looks at the result and raises doubts. It changes nothing.
"""
