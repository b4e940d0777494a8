"""The decorator for the kernels that run at every node."""

from lopviz.solvers.compiling import F, kernel


def inlined_kernel(function: F) -> F:
    """Compile a kernel into its callers.

    A call passes each array of a named tuple as seven or more words, which for the board and the
    table would cost as much as the rest of the node.
    """
    compiled = kernel(function)
    # There are no options under NUMBA_DISABLE_JIT.
    getattr(compiled, "targetoptions", {})["forceinline"] = True
    return compiled
