//! The E-LOTOS front end.
