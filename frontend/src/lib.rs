//! What the page and its workers share. The page is `app/`, and each worker is a binary in `workers/`.

pub mod protocol;
pub mod running;
