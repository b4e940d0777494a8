"""Several solvers on one problem, shown against one clock."""
