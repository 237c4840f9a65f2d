//! Runs the phases in order.
