//! Model files for other solvers.
