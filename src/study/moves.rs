//! What a schedule changes in the standing plan.
