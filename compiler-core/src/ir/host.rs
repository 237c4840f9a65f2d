//! What a program can ask of its host. The numbers are stored in built modules, so they never change.

macro_rules! numbered {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $number:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($(#[$variant_doc])* $variant = $number,)*
        }

        impl $name {
            pub fn from_number(number: u32) -> Option<Self> {
                match number {
                    $($number => Some(Self::$variant),)*
                    _ => None,
                }
            }

            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($variant) => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

numbered! {
    /// One exchange of bytes with the host, written here as `request -> reply`.
    ///
    /// Values lie end to end, little-endian and unaligned: `Bool` takes 1 byte, `Char` 2, `Int` and `Float` 4,
    /// `Long` and `Double` 8. A string is an `Int` count (-1 for null) and that many UTF-16 code units.
    /// A date is a `Long` count of 100 ns ticks since 0001-01-01.
    HostCall {
        /// `text ->`: console output.
        Write = 0,
        /// `type name, message ->`: the exception last thrown was not caught. `main` returns next.
        Uncaught = 1,
        /// `Double, format -> text`, or null for a bad format. A null or empty format gives the shortest exact text.
        FormatDouble = 2,
        /// `Float, format -> text`, likewise.
        FormatFloat = 3,
        /// `Long, format, Int width of the type in bits -> text`, likewise.
        FormatInteger = 4,
        /// `date, format -> text`, likewise.
        FormatDate = 5,
        /// `text -> Bool, Double`.
        ParseDouble = 6,
        /// `text -> Bool, date`.
        ParseDate = 7,
        /// `text -> text`, one code point to one.
        ToUpper = 8,
        /// `text -> text`, one code point to one.
        ToLower = 9,
        /// `Char -> Int` with these bits: 1 letter, 2 digit, 4 white space, 8 upper, 16 lower, 32 punctuation.
        Classify = 10,
        /// `-> date`, in UTC.
        Now = 11,
        /// Starts reading an attached file. The data calls' layouts are in [`crate::shape`].
        OpenData = 32,
        /// The next chunk of an open file.
        ReadData = 33,
        CloseData = 34,
        /// Writes a value as XML, JSON or CSV text.
        Render = 35,
        /// Announces a value for the result view.
        BeginShow = 36,
        /// The next chunk of a shown value.
        ShowRows = 37,
    }
}

numbered! {
    /// Functions of reals that Wasm has no instruction for.
    MathFunction {
        Remainder = 0,
        Pow = 1,
        Atan2 = 2,
        Exp = 3,
        Log = 4,
        Log10 = 5,
        Log2 = 6,
        Sin = 7,
        Cos = 8,
        Tan = 9,
        Asin = 10,
        Acos = 11,
        Atan = 12,
        Sinh = 13,
        Cosh = 14,
        Tanh = 15,
        Cbrt = 16,
    }
}
