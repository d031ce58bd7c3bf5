//! Numbers as C and Fortran write them.

use crate::digits::Eight;

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// The number that fills a field, apart from blanks around it.
///
/// It reads Fortran's `1.5D+3`, and `1.5-100` with its `E` dropped. `NaN` and `inf` are numbers too.
#[inline]
pub fn float(field: &[u8]) -> Option<f64> {
    let field = field.trim_ascii();
    let (value, length) = float_prefix(field)?;
    if length == field.len() { Some(value) } else { fortran(&field[..length], &field[length..]) }
}

/// The number in C's notation that a text starts with, and the number of bytes that it takes.
#[inline]
pub fn float_prefix(text: &[u8]) -> Option<(f64, usize)> {
    fast_float2::parse_partial(text).ok()
}

/// The quick way to a field such as `-1.2345E+07` or ` 1.2345D-02`, with 3 to 15 decimals.
///
/// It gives what [`float`] does, or `None` where the field has another form or would be rounded twice.
#[inline(always)]
pub fn scientific(field: &[u8]) -> Option<f64> {
    let &[sign, first, b'.', ref decimals @ .., b'E' | b'D', exponent_sign, tens, ones] = field else { return None };
    let (digits, leading) = (1 + decimals.len(), Eight::at(field, 2)?.with_first(first));
    let mantissa = match digits {
        4..=8 if leading.digits() == digits => leading.value(digits),
        9..=16 if leading.digits() == 8 => {
            let rest = Eight::at(field, 2 + digits - 8).filter(|rest| rest.digits() == 8)?;
            leading.value(digits - 8) * 100_000_000 + rest.value(8)
        }
        _ => return None,
    };
    // Signs come at random, so nothing branches on them.
    let are_signs = ((sign == b' ') | (sign == b'-')) & ((exponent_sign == b'+') | (exponent_sign == b'-'));
    if !(are_signs & tens.is_ascii_digit() & ones.is_ascii_digit() & (mantissa <= 1 << 53)) {
        return None;
    }
    let written = i32::from(10 * (tens - b'0') + (ones - b'0')) * (i32::from(b',') - i32::from(exponent_sign));
    let exponent = written - decimals.len() as i32;
    let (mantissa, power) = (mantissa as i64 as f64, POWERS.get(exponent.unsigned_abs() as usize)?);
    let magnitude = if exponent < 0 { mantissa / power } else { mantissa * power };
    Some(f64::from_bits(magnitude.to_bits() | u64::from(sign == b'-') << 63))
}

fn fortran(mantissa: &[u8], rest: &[u8]) -> Option<f64> {
    let exponent = match rest {
        [b'D' | b'd', exponent @ ..] => exponent,
        // Fortran drops the letter only to make room for a third digit, so `1-2` stays an error.
        [b'+' | b'-', _, _, _] if mantissa.contains(&b'.') => rest,
        _ => return None,
    };
    let mut buffer = [b'e'; 64];
    let spelled = buffer.get_mut(..mantissa.len() + 1 + exponent.len())?;
    spelled[..mantissa.len()].copy_from_slice(mantissa);
    spelled[mantissa.len() + 1..].copy_from_slice(exponent);
    fast_float2::parse(spelled).ok()
}

/// The integer that fills a field, apart from blanks around it, if it fits in `T`.
#[inline]
pub fn integer<T: TryFrom<i64>>(field: &[u8]) -> Option<T> {
    let field = field.trim_ascii();
    let (value, length) = integer_prefix(field)?;
    if length == field.len() { T::try_from(value).ok() } else { None }
}

/// The integer that a text starts with, and the number of bytes that it takes.
#[inline]
pub fn integer_prefix(text: &[u8]) -> Option<(i64, usize)> {
    if let Some(eight) = Eight::at(text, 0)
        && let digits @ 1..8 = eight.digits()
    {
        return Some((eight.value(digits) as i64, digits));
    }
    let start = usize::from(matches!(text.first()?, b'-' | b'+'));
    let mut end = start;
    let mut value = 0_i64;
    while let Some(digit @ b'0'..=b'9') = text.get(end) {
        value = value.checked_mul(10)?.checked_add(i64::from(digit - b'0'))?;
        end += 1;
    }
    (end > start).then_some((if text[0] == b'-' { -value } else { value }, end))
}
