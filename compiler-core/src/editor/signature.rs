//! The overloads of the call around the cursor.

use serde::{Deserialize, Serialize};

use super::{Offsets, Range, Workspace};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SignatureHelp {
    /// The whole call.
    pub range: Range,
    pub signatures: Vec<Signature>,
    /// The first signature that has room for the argument at the cursor.
    pub active_signature: usize,
    pub active_parameter: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Signature {
    pub name: String,
    pub parameters: Vec<String>,
    pub result: String,
}

impl Workspace<'_> {
    pub fn signature_help(&self, file: &str, offset: u32) -> Option<SignatureHelp> {
        let cursor = self.cursor(file, offset)?;
        let call = self.facts(cursor).call.filter(|call| !call.overloads.is_empty())?;
        let signatures: Vec<_> = (call.overloads.into_iter())
            .map(|overload| Signature { name: overload.name, parameters: overload.parameters, result: overload.result })
            .collect();
        let has_room = |signature: &Signature| {
            signature.parameters.len() > call.active_argument
                || signature.parameters.last().is_some_and(|last| last.starts_with("params "))
        };
        let active_signature = signatures.iter().position(has_room).unwrap_or(0);
        let last_parameter = signatures[active_signature].parameters.len().saturating_sub(1);
        Some(SignatureHelp {
            range: Offsets::new(&cursor.source.text).range(call.span),
            active_signature,
            active_parameter: call.active_argument.min(last_parameter),
            signatures,
        })
    }
}
