//! Tokens, with what the parser found out about them.

use crate::editor::Style;
use crate::source::{FileId, Span};

macro_rules! kinds {
    (
        others { $($(#[$doc:meta])* $other:ident,)* }
        keywords { $($keyword:ident $word:literal,)* }
        symbols { $($symbol:ident $spelling:literal,)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $($(#[$doc])* $other,)*
            $($keyword,)*
            $($symbol,)*
        }

        // Built for size, a `match` on text calls a function for each arm. Testing the first byte spares most of that.
        impl Kind {
            pub fn of_word(word: &str) -> Self {
                let first = word.bytes().next().unwrap_or(0);
                match word {
                    $(_ if first == const { $word.as_bytes()[0] } && word == $word => Self::$keyword,)*
                    "bool" | "char" | "int" | "long" | "float" | "double" | "string" | "object" | "void" => {
                        Self::TypeWord
                    }
                    _ => Self::Name,
                }
            }

            pub fn of_symbol(symbol: &str) -> Option<Self> {
                match symbol.bytes().next()? {
                    $(first if first == const { $spelling.as_bytes()[0] } && symbol == $spelling => Some(Self::$symbol),)*
                    _ => None,
                }
            }

            pub fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }

            /// Empty for a kind with no fixed spelling.
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Self::$keyword => $word,)*
                    $(Self::$symbol => $spelling,)*
                    Self::HoleClose => "}",
                    _ => "",
                }
            }
        }
    };
}

kinds! {
    others {
        End,
        /// Text that the lexer has already reported.
        Invalid,
        /// Also each contextual word, and C#'s keywords for what Xen leaves out.
        Name,
        /// `int`, `string` and the like.
        TypeWord,
        Number,
        Char,
        String,
        InterpolationStart,
        InterpolationText,
        /// `:F2`.
        InterpolationFormat,
        InterpolationEnd,
        /// The braces around code in an interpolated string or in XML.
        HoleOpen,
        HoleClose,
        /// `<name`.
        TagOpen,
        /// `>`.
        TagEnd,
        /// `/>`.
        TagSelfClose,
        /// `</name>`.
        TagClose,
        XmlName,
        XmlString,
        XmlText,
        XmlData,
    }
    keywords {
        Abstract "abstract", As "as", Base "base", Break "break", Case "case", Catch "catch", Class "class",
        Const "const", Continue "continue", Default "default", Delegate "delegate", Do "do", Else "else", Enum "enum",
        False "false", Finally "finally", For "for", Foreach "foreach", If "if", In "in", Interface "interface",
        Is "is", Namespace "namespace", New "new", Null "null", Out "out", Override "override", Private "private",
        Protected "protected", Public "public", Readonly "readonly", Ref "ref", Return "return", Sealed "sealed",
        Static "static", Struct "struct", Switch "switch", This "this", Throw "throw", True "true", Try "try",
        Typeof "typeof", Using "using", Virtual "virtual", While "while",
    }
    // There is no `>>`, since it may close two lists of type arguments.
    symbols {
        LeftParen "(", RightParen ")", LeftBracket "[", RightBracket "]", LeftBrace "{", RightBrace "}",
        Comma ",", Semicolon ";", Colon ":", ColonColon "::", Dot ".", DotDot "..", Ellipsis "...", Arrow "=>",
        Question "?", Coalesce "??", Bang "!", Tilde "~", PlusPlus "++", MinusMinus "--",
        Plus "+", Minus "-", Star "*", Slash "/", Percent "%", Ampersand "&", Bar "|", Caret "^", ShiftLeft "<<",
        AndAnd "&&", OrOr "||", Equal "==", NotEqual "!=", Less "<", LessOrEqual "<=", Greater ">", GreaterOrEqual ">=",
        Assign "=", PlusAssign "+=", MinusAssign "-=", StarAssign "*=", SlashAssign "/=", PercentAssign "%=",
        AmpersandAssign "&=", BarAssign "|=", CaretAssign "^=", ShiftLeftAssign "<<=", CoalesceAssign "??=",
    }
}

impl Kind {
    pub fn is_word(self) -> bool {
        matches!(self, Self::Name | Self::TypeWord) || self.is_keyword()
    }

    pub fn opens(self) -> bool {
        use Kind::*;
        matches!(self, LeftParen | LeftBracket | LeftBrace | HoleOpen | InterpolationStart | TagOpen)
    }

    /// The kind of bracket that this one closes.
    pub fn opener(self) -> Option<Self> {
        use Kind::*;
        match self {
            RightParen => Some(LeftParen),
            RightBracket => Some(LeftBracket),
            RightBrace => Some(LeftBrace),
            HoleClose => Some(HoleOpen),
            InterpolationEnd => Some(InterpolationStart),
            TagSelfClose | TagClose => Some(TagOpen),
            _ => None,
        }
    }

    /// Whether an expression may start here with something other than an operator.
    pub fn starts_operand(self) -> bool {
        use Kind::*;
        self.is_atom() || matches!(self, LeftParen | InterpolationStart | TagOpen | New | Typeof | Default | Delegate)
    }

    pub fn starts_expression(self) -> bool {
        use Kind::*;
        self.starts_operand() || matches!(self, Plus | Minus | Bang | Tilde | PlusPlus | MinusMinus | Throw)
    }

    pub fn ends_operand(self) -> bool {
        self.is_atom() || self.opener().is_some() || matches!(self, Self::PlusPlus | Self::MinusMinus)
    }

    fn is_atom(self) -> bool {
        use Kind::*;
        matches!(self, Name | TypeWord | Number | Char | String | True | False | Null | This | Base | Invalid)
    }

    fn style(self) -> Style {
        use Kind::*;
        match self {
            Invalid => Style::Invalid,
            Name => Style::Variable,
            TypeWord => Style::Type,
            Number => Style::Number,
            True | False | Null => Style::Constant,
            Char | String | XmlString => Style::String,
            InterpolationStart | InterpolationText | InterpolationFormat | InterpolationEnd => Style::String,
            TagOpen | TagEnd | TagSelfClose | TagClose => Style::Tag,
            XmlName => Style::Attribute,
            XmlText | XmlData => Style::Text,
            Comma | Semicolon | Colon | Dot => Style::Punctuation,
            _ if self.opens() || self.opener().is_some() => Style::Punctuation,
            _ if self.is_keyword() => Style::Keyword,
            _ => Style::Operator,
        }
    }
}

/// What a token begins, which decides where the formatter puts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    Nothing,
    /// A statement, a member or a `case`, this many levels further in than its block. It starts a line in a block that
    /// takes several.
    Item(u8),
    /// The body of an `if` or a loop, without braces.
    Body,
    /// `else`, `catch`, `finally` or the `while` of a `do`, with the index of its statement's first token.
    Sequel(u32),
    /// The brace of a block that belongs on the line of its head.
    Brace,
    /// A clause of a query.
    Clause,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
    pub starts_line: bool,
    /// How many brackets enclose it.
    pub depth: u32,
    /// For an opening bracket, the index of the one that closes it.
    pub closer: Option<u32>,
    pub style: Style,
    pub lead: Lead,
    /// No space belongs before it.
    pub hugs_left: bool,
    /// No space belongs after it.
    pub hugs_right: bool,
}

impl Token {
    pub fn new(kind: Kind, start: usize, end: usize, starts_line: bool) -> Self {
        use Kind::*;
        let joins = matches!(kind, Dot | Ellipsis | ColonColon);
        Self {
            kind,
            start: start as u32,
            end: end as u32,
            starts_line,
            depth: 0,
            closer: None,
            style: kind.style(),
            lead: Lead::Nothing,
            hugs_left: joins || matches!(kind, RightParen | RightBracket | HoleClose | Comma | Semicolon),
            hugs_right: joins || matches!(kind, LeftParen | LeftBracket | HoleOpen),
        }
    }

    pub fn span(&self, file: FileId) -> Span {
        Span { file, start: self.start, end: self.end }
    }

    pub fn text<'a>(&self, source: &'a str) -> &'a str {
        &source[self.start as usize..self.end as usize]
    }
}

/// Sets each token's `depth` and `closer`, so that the parser can look past brackets in one step.
pub fn pair_brackets(tokens: &mut [Token]) {
    /// How many unclosed brackets a closing one may abandon to reach its own.
    const REACH: usize = 8;
    let mut open: Vec<usize> = Vec::new();
    for index in 0..tokens.len() {
        if let Some(opener) = tokens[index].kind.opener() {
            for level in (open.len().saturating_sub(REACH)..open.len()).rev() {
                let candidate = &mut tokens[open[level]];
                if candidate.kind == opener {
                    candidate.closer = Some(index as u32);
                    open.truncate(level);
                    break;
                }
                if candidate.kind == Kind::LeftBrace {
                    break;
                }
            }
        }
        tokens[index].depth = open.len() as u32;
        if tokens[index].kind.opens() {
            open.push(index);
        }
    }
}
