"""Calling the ecosweep program, which alone holds the solvers and the grammar of expressions."""
