"""A search that the user wrote, as a solver.

Its generator runs apart, in `runner`, and reports its moves. The solver only plays back the
`recording` of those, so it can be rewound, and it never waits long for the user's code.
"""
