//! The words and signs of the language.

use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

macro_rules! kinds {
    (keywords { $($keyword:ident = $word:literal,)* } others { $($other:ident = $description:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $($keyword,)*
            $($other,)*
        }

        /// The reserved words. `div`, `mod` and `match` are not among them.
        pub const KEYWORDS: &[&str] = &[$($word),*];

        impl Kind {
            pub fn of_word(word: &str) -> Self {
                $(if word.eq_ignore_ascii_case($word) {
                    return Self::$keyword;
                })*
                Self::Name
            }

            pub fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }

            pub fn describe(self) -> &'static str {
                match self {
                    $(Self::$keyword => concat!("`", $word, "`"),)*
                    $(Self::$other => $description,)*
                }
            }
        }
    };
}

kinds! {
    keywords {
        And = "and",
        AndThen = "andthen",
        Any = "any",
        Case = "case",
        Else = "else",
        Elsif = "elsif",
        EndCase = "endcase",
        EndFunc = "endfunc",
        EndIf = "endif",
        EndTrap = "endtrap",
        EndType = "endtype",
        Eval = "eval",
        Exception = "exception",
        Function = "function",
        Handle = "handle",
        If = "if",
        In = "in",
        Is = "is",
        Let = "let",
        Of = "of",
        Or = "or",
        OrElse = "orelse",
        Otherwise = "otherwise",
        Out = "out",
        Raise = "raise",
        Raises = "raises",
        Return = "return",
        Then = "then",
        Trap = "trap",
        Type = "type",
        When = "when",
        With = "with",
    }
    others {
        Name = "a name",
        InfixName = "an infix name",
        Operator = "an operator",
        Number = "a number",
        Char = "a character",
        String = "a string",
        OpenParen = "`(`",
        CloseParen = "`)`",
        OpenBrace = "`{`",
        CloseBrace = "`}`",
        Comma = "`,`",
        Dot = "`.`",
        Ellipsis = "`...`",
        Colon = "`:`",
        Assign = "`:=`",
        Matches = "`::`",
        Arrow = "`->`",
        Bar = "`|`",
        Comment = "a comment",
        Unknown = "an unknown character",
        End = "the end of the file",
    }
}

impl Kind {
    /// The runs of symbols that are punctuation, and so cannot name an operation.
    pub fn of_symbols(symbols: &str) -> Self {
        match symbols {
            ":" => Self::Colon,
            ":=" => Self::Assign,
            "::" => Self::Matches,
            "->" => Self::Arrow,
            "|" => Self::Bar,
            _ => Self::Operator,
        }
    }

    pub fn starts_declaration(self) -> bool {
        matches!(self, Self::Type | Self::Function | Self::Exception)
    }

    pub fn starts_term(self) -> bool {
        use Kind::*;
        matches!(self, Name | InfixName | Operator | Number | Char | String | OpenParen)
            || matches!(self, Any | Case | Eval | If | Let | Raise | Return | Trap)
    }

    /// The token that ends what this one opens.
    pub fn closer(self) -> Option<Self> {
        Some(match self {
            Self::OpenParen => Self::CloseParen,
            Self::OpenBrace => Self::CloseBrace,
            Self::Case => Self::EndCase,
            Self::If => Self::EndIf,
            Self::Trap => Self::EndTrap,
            _ => return None,
        })
    }

    pub fn is_closer(self) -> bool {
        use Kind::*;
        matches!(self, CloseParen | CloseBrace | EndCase | EndIf | EndTrap | EndFunc | EndType)
    }
}
