mod errors;
mod layout;
mod trees;

use crate::source::FileId;

const FILE: FileId = FileId(0);
