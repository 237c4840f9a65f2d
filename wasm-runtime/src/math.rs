//! Functions of reals. They come from `libm`, not the platform, so that every engine gives the same bits.

use compiler_core::ir::MathFunction;

/// Functions of one argument ignore `y`.
pub fn apply(function: MathFunction, x: f64, y: f64) -> f64 {
    match function {
        MathFunction::Remainder => libm::fmod(x, y),
        MathFunction::Pow => libm::pow(x, y),
        MathFunction::Atan2 => libm::atan2(x, y),
        MathFunction::Exp => libm::exp(x),
        MathFunction::Log => libm::log(x),
        MathFunction::Log10 => libm::log10(x),
        MathFunction::Log2 => libm::log2(x),
        MathFunction::Sin => libm::sin(x),
        MathFunction::Cos => libm::cos(x),
        MathFunction::Tan => libm::tan(x),
        MathFunction::Asin => libm::asin(x),
        MathFunction::Acos => libm::acos(x),
        MathFunction::Atan => libm::atan(x),
        MathFunction::Sinh => libm::sinh(x),
        MathFunction::Cosh => libm::cosh(x),
        MathFunction::Tanh => libm::tanh(x),
        MathFunction::Cbrt => libm::cbrt(x),
    }
}
