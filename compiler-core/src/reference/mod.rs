//! A plain evaluator for the core IR: the oracle that compiled code is tested against.
