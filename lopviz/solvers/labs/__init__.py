"""The solvers of the labs. Each package has a registry, `SOLVERS`."""
