//! Editor queries, as plain data.
